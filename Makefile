.PHONY: build test bench soak

build:
	CGO_ENABLED=0 go build -trimpath -o bin/resolvent ./cmd/resolvent

test:
	go run ./test

# BENCH takes flags, suites and systems: make bench BENCH='roots small'
bench: build
	go run ./bench $(BENCH)

# SOAK takes flags: make soak SOAK='-time 10m -seed 1'
soak:
	go run ./soak $(SOAK)
