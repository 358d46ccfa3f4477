# `make` draws a key, if there is none, and builds the bitstream. README.md has the other targets.

RMAUTH ?= rmauth
ICEPROG ?= iceprog
SCHEME := --frames grain --max-bytes 2
RTL := $(filter-out rtl/icebreaker.v,$(wildcard rtl/*.v)) build/sensor_tagger.v

.PHONY: all program test clean
.DELETE_ON_ERROR:
.PRECIOUS: keys/key.hex

all: build/sensor.bin

# All that is built from the key holds the secret, so only the owner may enter these folders.
build keys:
	mkdir -m 700 $@

keys/key.hex: | keys
	"$(RMAUTH)" keygen $(SCHEME) --verify-only --out keys/pc.key --readmemh $@
	printf '\000' > keys/new_log.bin

build/sensor_tagger.v: Makefile | build
	"$(RMAUTH)" generate $(SCHEME) --name sensor_tagger --out build

build/sensor.json: rtl/icebreaker.v $(RTL) keys/key.hex
	yosys -q -p 'synth_ice40 -top icebreaker -json $@' $(filter %.v,$^)

build/sensor.asc: build/sensor.json icebreaker.pcf
	nextpnr-ice40 -q -l build/nextpnr.log --up5k --package sg48 --freq 12 \
	    --pcf icebreaker.pcf --json $< --asc $@

build/sensor.bin: build/sensor.asc
	icepack $< $@

# The first time for each key, this erases the flash and starts a boot log. Doing that twice would
# repeat numbers, so it uses up new_log.bin. Later it keeps the log.
program: build/sensor.bin
	if [ -f keys/new_log.bin ]; then \
	    $(ICEPROG) -b $< && mv keys/new_log.bin build/ && $(ICEPROG) -o 1M build/new_log.bin; \
	else \
	    $(ICEPROG) $<; \
	fi

# Verilator's own makefile would refuse a folder with a space in its path, hence CURDIR.
build/test/Vsensor_tb: $(RTL) $(wildcard test/*.v)
	verilator --binary --top-module sensor_tb --Mdir build/test -MAKEFLAGS CURDIR=. $^ \
	    > build/verilator.log

# The test repeats numbers, so it has a throwaway key. What its UART sent is left in build/uart.txt.
test: build/test/Vsensor_tb
	rm -f build/test.key build/test_key.hex
	"$(RMAUTH)" keygen $(SCHEME) --verify-only --out build/test.key --readmemh build/test_key.hex
	$<

clean:
	rm -rf build
