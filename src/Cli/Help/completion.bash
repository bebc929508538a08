# Add to ~/.bashrc: source <(siting completion bash)
_siting() {
  local word=${COMP_WORDS[COMP_CWORD]} line=${COMP_LINE:0:COMP_POINT} offer
  line=${line#*"${COMP_WORDS[0]}"}
  COMPREPLY=()
  while IFS= read -r offer; do
    # Flags are offered after a dash, so that a plain word can fall back to file names.
    [[ $offer == "$word"* && ($word == -* || $offer != [-/]*) ]] && COMPREPLY+=("$offer")
  done < <("${COMP_WORDS[0]}" "[suggest:${#line}]" "$line" 2> /dev/null)
}
complete -o default -F _siting siting
