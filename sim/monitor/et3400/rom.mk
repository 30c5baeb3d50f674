et3400_RANGE = 0xFC00:1024
et3400_ASMFLAGS = -Wno-outside-ram
