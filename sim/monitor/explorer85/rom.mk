explorer85_RANGE = 0xF000:2048
explorer85_ASMFLAGS = -Wno-outside-ram -Wno-monitor-cells
