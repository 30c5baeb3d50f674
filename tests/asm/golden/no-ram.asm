* flags: -b et3400
	ORG	$8000
	NOP
