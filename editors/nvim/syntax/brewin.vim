if exists("b:current_syntax")
  finish
endif

syntax keyword brewinKeyword func lambda ref return if else while
syntax keyword brewinBoolean true false nil
syntax keyword brewinBuiltin print inputi inputs
syntax keyword brewinThis this proto selfo
syntax match brewinThis "@"
syntax match brewinNumber "\<\d\+\>"
syntax match brewinString '"[^"]*"\='
syntax region brewinComment start="/\*" end="\*/" keepend contains=brewinBlock,@Spell
syntax region brewinBlock matchgroup=brewinMarker contained
      \ start="^\s*\*\z(IN\|OUT\)\*\s*$" end="^\s*\*\z1\*\s*$"

" The words of Fall 2024 and Fall 2025 are names in Fall 2023, so each needs its context.
syntax match brewinKeyword '\v<(def|var|bvar|closure)(\s+\h)@='
syntax match brewinKeyword '\v<(struct|interface|new)(\s+\h)@=' nextgroup=brewinType skipwhite
syntax match brewinKeyword '\v<(for|int|str|bool)(\s*\()@='
syntax match brewinKeyword '\v<(lambdai|lambdas|lambdab|lambdao|lambdaf|lambdav|lambda\u)(\s*\()@='
syntax match brewinKeyword '\v<try(\_s*(\{|/\*))@='
syntax match brewinKeyword '\v<catch(\s*")@='
syntax match brewinKeyword '\v<raise(\s*"|\s+(\w|\())@='
syntax match brewinKeyword '\v\&@<!\&\&@!'
syntax match brewinColon ":" nextgroup=brewinType skipwhite
syntax match brewinType "\h\w*" contained

" Fall 2026 writes each function in square brackets, and has words of its own in there.
syntax cluster brewinBracketed contains=brewinForm,brewinFormKeyword,brewinFormBuiltin,
      \brewinFormBoolean,brewinNumber,brewinString,brewinComment
syntax region brewinFunction matchgroup=brewinBracket start="\[\ze\_s*func\>" end="\]"
      \ contains=@brewinBracketed
syntax region brewinForm matchgroup=brewinBracket start="\[" end="\]" contained
      \ contains=@brewinBracketed
syntax keyword brewinFormKeyword contained func seq if lambda comp for in when try catch throw
syntax keyword brewinFormBuiltin contained print inputi inputs car cdr cons append length
syntax match brewinFormBoolean contained "#[tf]"
syntax sync fromstart

highlight default link brewinKeyword Keyword
highlight default link brewinBoolean Boolean
highlight default link brewinBuiltin Function
highlight default link brewinFormKeyword Keyword
highlight default link brewinFormBoolean Boolean
highlight default link brewinFormBuiltin Function
highlight default link brewinType Type
highlight default link brewinThis Special
highlight default link brewinNumber Number
highlight default link brewinString String
highlight default link brewinComment Comment
highlight default link brewinMarker SpecialComment
highlight default link brewinBlock String

let b:current_syntax = "brewin"
