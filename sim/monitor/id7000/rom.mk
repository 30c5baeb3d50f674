# id7000.bin is the utility routines, and id7000-extra.bin is our stand-in for DEBUG.
id7000_RANGE = 0xEE84:375
id7000_EXTRA_RANGE = 0xF000:1024
id7000_ASMFLAGS = -Wno-outside-ram -Wno-monitor-cells
