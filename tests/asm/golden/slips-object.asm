; flags: -c -o out.o
	CSEG
	ORG	100H
HERE:	NOP
	DSEG
	ORG	HERE
	CODE	PIC
