loader.bin loader.lbl: loader.s
	ca65 -o loader.o loader.s
	ld65 -t none -S '$$4000' -Ln loader.lbl -o loader.bin loader.o
	rm loader.o
