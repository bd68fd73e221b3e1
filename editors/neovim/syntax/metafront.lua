-- Base colours for `.mf` files.

vim.cmd([=[
  syntax sync fromstart
  syntax keyword metafrontKeyword language transformation extension template extends for in by data file
  syntax keyword metafrontKeyword files escapes ignore attach start terminal nonterminal private precedence transform
  syntax keyword metafrontKeyword fresh comment token text number let error warning if unless repeats
  syntax keyword metafrontKeyword boolean when then else and or not is has true false
  syntax keyword metafrontKeyword enclosing also lift once first before outermost
  syntax match metafrontKeyword "\<contains\>"
  syntax keyword metafrontKeyword names declared used within throughout
  syntax match metafrontArrow "==>\|=>"
  syntax match metafrontLabel "\[\%(\k\+\|\*\)\]"
  syntax match metafrontSymbol "<\k\+\%(\.\k\+\)\=[?*+]\=\%(\s*\"\%(\\.\|[^\"\\]\)*\"\)\=\s*\k*>"
  syntax match metafrontString "\"\%(\\.\|[^\"\\]\)*\""
  syntax match metafrontEscape "\\u{\x\+}\|\\p{[^}]*}\|\\." contained
  syntax match metafrontClass "\[\%(\\.\|[^\]\\]\)*\]" contained
  syntax match metafrontAttractor "<?\|?>\|<[+/-]*>" contained
  syntax match metafrontComment "\S\@1<!//.*"
  syntax region metafrontComment start="\S\@1<!/\*" end="\*/"

  syntax cluster metafrontToken contains=metafrontComment,metafrontString,metafrontEscape,metafrontSymbol
  syntax region metafrontItems matchgroup=metafrontArrow start="-->" end=";\|==>" contains=@metafrontToken,metafrontAttractor
  syntax region metafrontRegex start="=\s*{" end="}" contains=@metafrontToken,metafrontClass,metafrontBraces
  syntax region metafrontBraces start="\%(=\s*\)\@<!{" end="}" contained
  syntax match metafrontGap "<\k\+\%(\.\k\+\)\=>\|<%.\{-}%>" contained

  highlight default link metafrontKeyword Keyword
  highlight default link metafrontArrow Operator
  highlight default link metafrontLabel Label
  highlight default link metafrontSymbol Type
  highlight default link metafrontItems String
  highlight default link metafrontString String
  highlight default link metafrontEscape SpecialChar
  highlight default link metafrontClass Character
  highlight default link metafrontAttractor PreProc
  highlight default link metafrontComment Comment
  highlight default link metafrontTemplate String
  highlight default link metafrontGap Identifier
]=])

-- A template closes with as many brackets as it opened with.
local template = [[syntax region metafrontTemplate start="<\{%d}\S\@!" end="\S\@1<!>\{%d}>\@!" contains=metafrontGap]]
for width = 2, 5 do
  vim.cmd(template:format(width, width))
end

-- To the server a template is one string, which would hide its gaps. So that links to a group without colours.
if vim.fn.has("nvim-0.9") == 1 then
  vim.cmd("highlight default link @lsp.type.string.metafront metafrontUncoloured")
end

vim.b.current_syntax = "metafront"
