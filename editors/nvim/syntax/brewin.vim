if exists("b:current_syntax")
  finish
endif

syntax keyword brewinKeyword func lambda ref return if else while
syntax keyword brewinBoolean true false nil
syntax keyword brewinBuiltin print inputi inputs
syntax keyword brewinThis this proto
syntax match brewinThis "@"
syntax match brewinNumber "\<\d\+\>"
syntax match brewinString '"[^"]*"\='
syntax region brewinComment start="/\*" end="\*/" keepend contains=brewinBlock,@Spell
syntax region brewinBlock matchgroup=brewinMarker contained
      \ start="^\s*\*\z(IN\|OUT\)\*\s*$" end="^\s*\*\z1\*\s*$"
syntax sync fromstart

highlight default link brewinKeyword Keyword
highlight default link brewinBoolean Boolean
highlight default link brewinBuiltin Function
highlight default link brewinThis Special
highlight default link brewinNumber Number
highlight default link brewinString String
highlight default link brewinComment Comment
highlight default link brewinMarker SpecialComment
highlight default link brewinBlock String

let b:current_syntax = "brewin"
