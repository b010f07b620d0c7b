# Builds the demo tape. Needs cc65.
PARTS := build/picture.tap build/tune.tap

../demo.tap: $(PARTS)
	cat $(PARTS) > $@

build/%.tap: %.s $(wildcard *.inc *.s) tape.cfg
	mkdir -p build
	ca65 -o build/$*.o $<
	ld65 -C tape.cfg -o $@ build/$*.o

.PHONY: clean
clean:
	rm -rf build
