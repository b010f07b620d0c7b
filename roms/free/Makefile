# Builds the free ROM's two images and their maps, and the Microdisc's EPROM. Needs cc65 and Python 3.
SOURCES := $(wildcard src/*.s src/*.inc src/*/*.s)
.DELETE_ON_ERROR:

all: free.rom free-1.0.rom microdisc.rom

free.rom: BASIC_1_0 = 0
free-1.0.rom: BASIC_1_0 = 1

%.rom %.map: $(SOURCES) free.cfg place.py src/maths/constants.s
	mkdir -p build/$*
	ca65 -D BASIC_1_0=$(BASIC_1_0) -D MEASURING -o build/$*/free.o src/free.s > build/$*/layout.txt
	python3 place.py plan build/$*/layout.txt > build/$*/places.inc
	ca65 -D BASIC_1_0=$(BASIC_1_0) -g -I build/$* -o build/$*/free.o src/free.s > build/$*/layout.txt
	ld65 -C free.cfg -Ln build/$*/free.labels -o build/$*/pieces.bin build/$*/free.o
	python3 place.py join build/$*/layout.txt build/$*/pieces.bin $*.rom $*.map

microdisc.rom: $(wildcard microdisc/*) src/hardware.inc src/macros.inc
	mkdir -p build
	ca65 -I src -o build/microdisc.o microdisc/boot.s
	ld65 -C microdisc/eprom.cfg -o $@ build/microdisc.o

src/maths/constants.s: constants.py
	python3 constants.py > $@

.PHONY: all clean
clean:
	rm -rf build
