if exists("b:current_syntax")
  finish
endif

syntax keyword minilangKeyword var function if else while
syntax keyword minilangBuiltin print println readint mkarr len get set push pop substr strcat strlen
syntax match minilangNumber "\<\d\+\>"
syntax region minilangString start='"' end='"' contains=minilangEscape
syntax match minilangEscape '\\["nrt]' contained
syntax sync fromstart

highlight default link minilangKeyword Keyword
highlight default link minilangBuiltin Function
highlight default link minilangNumber Number
highlight default link minilangString String
highlight default link minilangEscape SpecialChar

let b:current_syntax = "minilang"
