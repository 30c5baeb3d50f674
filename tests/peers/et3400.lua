-- Plays keys on MAME's ET-3400, and prints the six segment codes after each.
--   PROGRAM  a binary to place at 0000
--   KEYS     0-9 and A-F, and R for RESET
local machine = manager.machine
local memory = machine.devices[":maincpu"].spaces["program"]
local columns = { [":X0"] = "DA7410", [":X1"] = "EB852", [":X2"] = "FC963", [":RESET"] = "R" }
local FRAMES_PER_STROKE = 4 -- down, and again up: longer than the monitor's debounce

local function switch_of(key)
  for port, keys in pairs(columns) do
    local row = keys:find(key, 1, true)
    if row then return machine.ioport.ports[port]:field(1 << (row - 1)) end
  end
end

-- MAME counts digits from the right, and segments a to g from bit 0.
local function show()
  local line = "segments:"
  for digit = 6, 1, -1 do
    local lit = machine.output:get_value("digit" .. digit)
    local code = lit & 0x80
    for bit = 0, 6 do code = code | (lit >> bit & 1) << (6 - bit) end
    line = line .. string.format(" %02X", code)
  end
  print(line)
end

local function pause()
  for _ = 1, FRAMES_PER_STROKE do coroutine.yield() end
end

local play = coroutine.wrap(function()
  pause()
  local program = io.open(os.getenv("PROGRAM"), "rb"):read("a")
  for i = 1, #program do memory:write_u8(i - 1, program:byte(i)) end
  for key in os.getenv("KEYS"):gmatch("%S") do
    switch_of(key):set_value(1)
    pause()
    switch_of(key):set_value(0)
    pause()
    show()
  end
  io.stdout:flush()
  os.exit(0) -- MAME 0.251 crashes in machine:exit()
end)
emu.register_frame_done(function() play() end)
