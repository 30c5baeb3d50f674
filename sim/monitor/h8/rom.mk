h8_RANGE = 0:0x800
h8_ASMFLAGS = --dialect intel -Wno-outside-ram -Wno-monitor-jump
