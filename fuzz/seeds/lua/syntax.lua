#!/usr/bin/lua
local a <const>, b = 0x1.8p1, "\x41\u{e9}\z  \065" .. [==[long]==] --[[ comment ]]
function t.u:v(x, ...) return not x and #t or -1 ^ 2 // 3 ~= ~4 >> 1 end
for i = 1, 9, 2 do if i < 2 then goto next elseif i then break else f{1, k = 2; [3] = nil} end end
for k, v in pairs(t) do while true do repeat t[k].w = (v):m 'x' until false end end
::next:: local function g() end; -- end
