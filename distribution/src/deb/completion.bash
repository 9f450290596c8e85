# Asks the installed program, so that the completion fits its version.
source <(nameplate completion)
