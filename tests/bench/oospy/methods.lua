local Shape = {}
Shape.__index = Shape
function Shape:scaled(factor)
  return self:area() * factor
end

local Square = setmetatable({}, Shape)
Square.__index = Square
function Square:area()
  return self.side * self.side
end

local function sum(depth)
  if depth == 0 then
    return setmetatable({ side = 3 }, Square):scaled(2)
  end
  return sum(depth - 1) + sum(depth - 1)
end

print(sum(20))
