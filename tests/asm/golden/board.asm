; flags: -b h8 -Werror=overlap
	JMP	START
	NOP
	ORG	2041H
	DB	1,2,3
	ORG	2008H
	DB	0
	ORG	100H
	NOP
	NOP
