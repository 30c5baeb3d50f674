; flags:
	EXTRN	SIZE
	DS	SIZE
