if exists("b:current_syntax")
  finish
endif

syntax keyword beelineKeyword var print if else while and or
syntax keyword beelineBoolean true false null
syntax match beelineNumber "\<\d\+\%(\.\d\+\)\=\|\.\d\+"
syntax region beelineString start='"' end='"'
syntax match beelineComment "//.*" contains=@Spell
syntax sync fromstart

highlight default link beelineKeyword Keyword
highlight default link beelineBoolean Boolean
highlight default link beelineNumber Number
highlight default link beelineString String
highlight default link beelineComment Comment

let b:current_syntax = "beeline"
