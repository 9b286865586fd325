if exists("b:current_syntax")
  finish
endif

syntax keyword minilaKeyword if then else fi while do od
syntax match minilaNumber "\<\d\+\>"
syntax match minilaOperator ":="

highlight default link minilaKeyword Keyword
highlight default link minilaNumber Number
highlight default link minilaOperator Operator

let b:current_syntax = "minila"
