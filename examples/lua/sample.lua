#!/usr/bin/env lua
--[==[ A small stack, and a tour of Lua's syntax: ]] does not end this. ]==]
local Stack <const> = { limit = 0x10, ["kind"] = 'stack'; }
Stack.__index = Stack

function Stack.new(...) return setmetatable({ items = { ... } }, Stack) end
function Stack:push(item)
  self.items[#self.items + 1] = item
  return self
end

local function bits(n, ...)
  local count = 0
  while n ~= 0 do count, n = count + (n & 1), n >> 1 end
  return count, select("#", ...)
end

local stack = Stack.new(1, 2.5e-1, 0x.8p1):push "two":push { bits == nil }
for i = 10, 1, -3 do
  if i % 2 == 0 then goto continue elseif i // 7 > 0 then stack:push(2 ^ -i) else break end
  ::continue::
end
for index, item in ipairs(stack.items) do print(index, type(item) .. "\t\u{2713}\x21") end
repeat local last = table.remove(stack.items) until not last or #stack.items <= 1
do local file <close> = nil; (print)([[long
string]], bits(~0 << 60 | 5 ~ 1)) end
