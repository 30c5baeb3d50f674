-- Types EXPLORER_TEXT at MAME's exp85, and prints what its terminal then shows. In the text, | is
-- Return, ~ waits a second, and > and < press the recorder's play and record keys.
local FRAMES_PER_KEY, FRAMES_PER_SECOND, COLUMNS = 10, 60, 80
local machine = manager.machine
local text = os.getenv("EXPLORER_TEXT")
local done, pause = 0, FRAMES_PER_SECOND

local function print_terminal()
    local item = emu.item(machine.devices[":rs232:terminal"].items["0/m_buffer"])
    local screen = item:read_block(0, item.count * item.size)
    for start = 1, #screen, COLUMNS do
        print("screen:" .. screen:sub(start, start + COLUMNS - 1))
    end
end

local function act(key)
    if key == "~" then
        pause = FRAMES_PER_SECOND
    elseif key == ">" then
        machine.cassettes[":cassette"]:play()
    elseif key == "<" then
        machine.cassettes[":cassette"]:record()
    elseif key == "" then
        print_terminal()
        machine.images[":cassette"]:unload() -- which writes a recording out
        os.exit(0) -- MAME 0.251 may crash in an orderly exit
    else
        machine.natkeyboard:post(key == "|" and "\r" or key)
    end
end

emu.register_frame_done(function()
    pause = pause - 1
    if pause == 0 and done <= #text then
        done, pause = done + 1, FRAMES_PER_KEY
        act(text:sub(done, done))
    end
end)
