local function copy(value, copies)
  if type(value) ~= "table" then
    return value
  end
  local made = copies[value]
  if not made then
    made = {}
    copies[value] = made
    for key, field in pairs(value) do
      made[key] = copy(field, copies)
    end
  end
  return made
end

local function stretch(line, by)
  line.to.x = line.to.x + by
  return line.to.x - line.from.x
end

local segment = { from = { x = 1, y = 2 }, to = { x = 4, y = 6 } }
local total = 0
for i = 0, 299999 do
  total = total + stretch(copy(segment, {}), i)
end
print(total)
