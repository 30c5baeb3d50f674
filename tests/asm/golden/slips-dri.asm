; flags: --dialect dri
	MOV	M,M
	ENDIF
$1F	EQU	1
	2+2
	ORG	0FFFEH
	DS	4
	END	GONE
