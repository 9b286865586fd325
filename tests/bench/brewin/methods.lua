local shape = {}
shape.__index = shape
function shape:scaled(factor)
  return self:area() * factor
end

local rectangle = setmetatable({}, shape)
rectangle.__index = rectangle
function rectangle:area()
  return self.width * self.height
end

local total = 0
for i = 0, 1499999 do
  local box = setmetatable({ width = i, height = 3 }, rectangle)
  total = total + box:scaled(2)
end
print(total)
