if exists("b:current_syntax")
  finish
endif

syntax iskeyword 33-39,42-126,128-255
syntax keyword oospyKeyword def set begin if class attr
syntax keyword oospyBoolean True False None
syntax match oospyNumber "\<-\=\%(\d\+\.\=\d*\|\.\d\+\)\%([eE][-+]\=\d\+\)\=\>"

highlight default link oospyKeyword Keyword
highlight default link oospyBoolean Boolean
highlight default link oospyNumber Number

let b:current_syntax = "oospy"
