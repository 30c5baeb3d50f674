-- Drives MAME's poly88 without a window. $POLY_STEPS holds steps with ';' between them:
--   wait S      lets S emulated seconds pass
--   type TEXT   \r is Return and \x1A is Control-Z
--   play        starts the cassette
--   screen F    writes the screen's memory to the file F
local machine = manager.machine
local step = {}

function step.wait(seconds)
  local due = machine.time:as_double() + tonumber(seconds)
  while machine.time:as_double() < due do coroutine.yield() end
end

local function key_named(name)
  for _, port in pairs(machine.ioport.ports) do
    local field = port.fields[name] or port.fields[name:lower() .. "  " .. name]
    if field then return field end
  end
  error("no key " .. name)
end

-- MAME's natural keyboard has no Control-Z.
local function control_z()
  local keys = { key_named("Ctrl"), key_named("Z") }
  for _, key in ipairs(keys) do
    key:set_value(1)
    step.wait(0.1)
  end
  for _, key in ipairs(keys) do key:clear_value() end
end

function step.type(text)
  for c in text:gsub("\\r", "\r"):gsub("\\x1A", "\26"):gmatch(".") do
    if c == "\26" then control_z() else machine.natkeyboard:post(c) end
    step.wait(0.4)
  end
end

function step.play() machine.cassettes[":cassette"]:play() end

function step.screen(path)
  local memory = machine.devices[":maincpu"].spaces["program"]
  local file = assert(io.open(path, "wb"))
  for address = 0xF800, 0xFBFF do file:write(string.char(memory:read_u8(address))) end
  file:close()
end

local job = coroutine.create(function()
  for text in os.getenv("POLY_STEPS"):gmatch("[^;]+") do
    local verb, argument = text:match("^(%a+) ?(.*)")
    step[verb](argument)
  end
end)

emu.register_frame(function()
  local ok, problem = coroutine.resume(job)
  if not ok then print("error: " .. tostring(problem)) end
  -- MAME 0.251 may crash in an orderly exit after a script.
  if coroutine.status(job) == "dead" then os.exit(ok and 0 or 1) end
end)
