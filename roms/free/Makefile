# Builds the free ROM. Needs cc65.
SOURCES := $(wildcard src/*.s src/*.inc src/*/*.s)

free.rom: $(SOURCES) free.cfg
	mkdir -p build
	ca65 -g -o build/free.o src/free.s
	ld65 -C free.cfg -Ln build/free.labels -o $@ build/free.o

.PHONY: clean
clean:
	rm -rf build
