-- LuaJIT has no `//`, and its `%` costs the same division, floor and product.
local sum = 0
local i = 0
while i < 3000 do
  local j = 0
  while j < 3000 do
    local product = i * j
    if product % 7 == 0 then
      sum = sum + i
    else
      sum = sum + 1
    end
    j = j + 1
  end
  i = i + 1
end
print(sum)
