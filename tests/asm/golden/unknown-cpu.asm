; flags:
	.Z80
