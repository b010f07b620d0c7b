# Builds the free ROM. Needs cc65 and Python 3.
SOURCES := $(wildcard src/*.s src/*.inc src/*/*.s)
.DELETE_ON_ERROR:

free.rom: $(SOURCES) free.cfg place.py src/maths/constants.s
	mkdir -p build
	ca65 -D MEASURING -o build/free.o src/free.s > build/sizes.txt
	python3 place.py plan build/sizes.txt > build/places.inc
	ca65 -g -I build -o build/free.o src/free.s > build/sizes.txt
	ld65 -C free.cfg -Ln build/free.labels -o build/pieces.bin build/free.o
	python3 place.py join build/sizes.txt build/pieces.bin > $@

src/maths/constants.s: constants.py
	python3 constants.py > $@

.PHONY: clean
clean:
	rm -rf build
