# Save as ~/.config/fish/completions/siting.fish
function __siting_offers
    set -l line (commandline --cut-at-cursor --current-process | string replace -r '^\s*\S+' '')
    siting "[suggest:"(string length -- "$line")"]" "$line" 2>/dev/null | string match -v '/*'
end
complete -c siting -a '(__siting_offers)'
