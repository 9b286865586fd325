local first
local same = 0
for _ = 1, 40000 do
  local text = ""
  for _ = 1, 50 do
    text = text .. "ab" .. "-"
  end
  first = first or text
  if text == first then
    same = same + 1
  end
end
print(same .. first)
