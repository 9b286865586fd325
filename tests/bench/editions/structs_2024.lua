local function insert(tree, key)
  if tree == nil then
    return { key = key, left = nil, right = nil }
  end
  if key < tree.key then
    tree.left = insert(tree.left, key)
  else
    tree.right = insert(tree.right, key)
  end
  return tree
end

local function depths(tree, depth)
  if tree == nil then
    return 0
  end
  return depth + depths(tree.left, depth + 1) + depths(tree.right, depth + 1)
end

local total, seed = 0, 1
for _ = 1, 200 do
  local tree
  for _ = 1, 1000 do
    seed = (seed * 75 + 74) % 65537
    tree = insert(tree, seed)
  end
  total = total + depths(tree, 1)
end
print(total)
