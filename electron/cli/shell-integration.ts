import type { Shell } from './completions';

const HEADER = '# Marks prompts and commands for Mullion (OSC 133). Other terminals ignore the marks.';

/** Lines for a shell's start-up file. They need nothing of Mullion's, so they work on any host. */
export const SHELL_INTEGRATION: Record<Shell, string> = {
  bash: String.raw`${HEADER}
__mullion_end() { local code=$?; printf '\033]133;D;%s\007\033]133;A\007' "$code"; return "$code"; }
__mullion_prompt() { __mullion_next=$HISTCMD; [[ $PS1 == *'133;B'* ]] || PS1+='\[\033]133;B\007\]'; }
__mullion_start() {
  local line; line=$(HISTTIMEFORMAT= builtin history 1)
  if [[ $line =~ ^\ *$1\ +(.*) ]]; then printf '\033]133;C;cmdline=%s\007' "${'$'}{BASH_REMATCH[1]//[[:cntrl:]]/ }"
  else printf '\033]133;C\007'; fi
}
if [[ $- == *i* && $PS0 != *__mullion_start* ]]; then
  PS0+='$(__mullion_start $__mullion_next)'
  PROMPT_COMMAND=$'__mullion_end\n'$PROMPT_COMMAND$'\n__mullion_prompt'
fi
`,
  zsh: String.raw`${HEADER}
__mullion_end() { printf '\033]133;D;%s\007\033]133;A\007' $?; }
__mullion_start() { printf '\033]133;C;cmdline=%s\007' "${'$'}{1//[[:cntrl:]]/ }"; }
precmd_functions=(__mullion_end ${'$'}{precmd_functions:#__mullion_end})
preexec_functions=(${'$'}{preexec_functions:#__mullion_start} __mullion_start)
`,
  fish: String.raw`${HEADER}
# fish 4 sends them by itself.
if string match -qr '^[23]\.' $version
  function __mullion_prompt --on-event fish_prompt; printf '\033]133;A\007'; end
  function __mullion_start --on-event fish_preexec; printf '\033]133;C;cmdline_url=%s\007' (string escape --style=url -- "$argv"); end
  function __mullion_end --on-event fish_postexec; printf '\033]133;D;%s\007' $status; end
end
`,
};
