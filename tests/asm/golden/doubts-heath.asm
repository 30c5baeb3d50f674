* flags:
	ORG	40100A
	LXI	HJ,1+2*3
