; flags:
	INCLUDE	absent.inc
	CALL	DEFINED.THERE
