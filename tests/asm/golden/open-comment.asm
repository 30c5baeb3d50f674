; flags:
	.COMMENT *
	NOP
