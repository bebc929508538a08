# Add to ~/.zshrc, after compinit: source <(siting completion zsh)
_siting() {
  local line=" ${words[2,CURRENT]}"
  local -a offers=(${(f)"$(${words[1]} "[suggest:${#line}]" "$line" 2> /dev/null)"})
  [[ $PREFIX == -* ]] || offers=(${offers:#[-/]*})
  compadd -a offers || _files
}
compdef _siting siting
