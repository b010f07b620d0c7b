# Builds the disk that counts its saves. Needs cc65.
../counter.dsk: counter.s
	ca65 -o counter.o $<
	ld65 -t none -o $@ counter.o
