poly88_RANGE = 0x0000:0x400
poly88_ASMFLAGS = -Wno-outside-ram
