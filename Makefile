# Needs Python 3.10 or later and a C++17 compiler. Everything else is installed into .venv by pip.
PYTHON ?= python3
WERROR ?= OFF

BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
export PATH := $(CURDIR)/$(BIN):$(PATH)

# Folders are listed too, so that removing a file also causes a rebuild.
PACKAGE_SOURCES := CMakeLists.txt cpp/CMakeLists.txt cpp/boost.cmake pyproject.toml \
	$(shell find cpp/binding cpp/include cpp/src matlab python -name __pycache__ -prune -o -print)
CPP_FILES := $(shell find cpp -name '*.cpp' -o -name '*.hpp' -o -name '*.inl')

CONFIGURE := $(BIN)/cmake -S . -G Ninja --log-level=WARNING -DPOLARSPECTRUM_TESTS=ON \
	-DPython_EXECUTABLE="$(CURDIR)/$(BIN)/python"
BOOST_DIR = $(shell $(BIN)/python -c "import boost_headers; print(boost_headers.__path__[0])")/include
PYTEST := $(BIN)/pytest -n auto --maxprocesses 4
CTEST := $(BIN)/ctest --parallel $(shell getconf _NPROCESSORS_ONLN) --output-on-failure \
	--no-tests=error --test-dir

.PHONY: demo install test test-python test-cpp test-slow test-floors build-asan build-tsan \
	test-asan test-tsan test-windows test-arm64 test-cross lint lint-python lint-cpp lint-matlab \
	lint-release wheel format reference bench clean

demo: install
	$(BIN)/polarspectrum table1

install: .venv/package.stamp

test: demo test-python test-cpp

# Matplotlib's first import on a machine can print a notice, which no example of the docs shows.
test-python: install .venv/test.stamp
	$(BIN)/python -c 'import matplotlib.font_manager'
	$(PYTEST) -m 'not slow'

test-slow: install .venv/test.stamp .venv/slow.stamp
	$(PYTEST) -m slow

# In an environment of its own, build/floors.
test-floors:
	PYTHON=$(PYTHON) WERROR=$(WERROR) bash .ci/floors

# In the package's build folder, which already holds the library.
test-cpp: install
	$(CONFIGURE) -B build/python
	$(BIN)/cmake --build build/python
	$(CTEST) build/python

test-windows: .venv/build.stamp
	bash .ci/windows $(ARGS)

test-arm64: .venv/build.stamp
	$(CONFIGURE) -B build/arm64 -DPOLARSPECTRUM_WERROR=ON -DCMAKE_SYSTEM_NAME=Linux \
		-DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ \
		-DCMAKE_CROSSCOMPILING_EMULATOR='qemu-aarch64;-L;/usr/aarch64-linux-gnu'
	$(BIN)/cmake --build build/arm64
	$(CTEST) build/arm64

test-cross: test-windows test-arm64

# As a part of the example's project and with no Python, which checks that wiring in the same build.
build-asan: SANITIZERS := address,undefined
build-tsan: SANITIZERS := thread
# Threads meet in the same way under every instruction set.
build-tsan: OPTIONS := -DPOLARSPECTRUM_SIMD=baseline
build-asan build-tsan: build-%: .venv/build.stamp
	$(BIN)/cmake -S cpp/examples -B build/$* -G Ninja --log-level=WARNING -DPOLARSPECTRUM_TESTS=ON \
		-DCMAKE_DISABLE_FIND_PACKAGE_Python=ON -DPOLARSPECTRUM_BOOST_DIR="$(BOOST_DIR)" \
		-DPOLARSPECTRUM_WERROR=$(WERROR) -DCMAKE_BUILD_TYPE=Sanitized $(OPTIONS) \
		-DCMAKE_CXX_FLAGS="-O1 -g1 -D_GLIBCXX_ASSERTIONS \
		-fsanitize=$(SANITIZERS) -fno-sanitize-recover=all"
	$(BIN)/cmake --build build/$*

# Older sanitizer runtimes fail under the address randomisation of newer kernels.
test-asan test-tsan: FIXED_ADDRESSES = $(shell setarch -R true 2>/dev/null && echo setarch -R)
test-tsan: SUITES := --label-regex threads
test-asan test-tsan: test-%: build-%
	$(FIXED_ADDRESSES) $(CTEST) build/$* $(SUITES)

lint: lint-python lint-cpp lint-matlab

lint-python: install .venv/test.stamp .venv/lint.stamp
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/mypy --platform win32
	$(BIN)/lint-imports --no-cache

lint-cpp: .venv/build.stamp .venv/lint.stamp
	@$(BIN)/clang-format --dry-run --Werror $(CPP_FILES)
	$(CONFIGURE) -B build/lint -DPOLARSPECTRUM_PYTHON=ON -DCMAKE_EXPORT_COMPILE_COMMANDS=ON \
		-DCMAKE_CXX_STANDARD=17 -Dpybind11_DIR="$$($(BIN)/python -m pybind11 --cmakedir)"
	$(BIN)/python $(BIN)/run-clang-tidy.py -quiet -p build/lint

# MISS_HIT parses MATLAB's own language, and so refuses what only Octave takes.
lint-matlab: .venv/lint.stamp
	$(BIN)/mh_lint --matlab 2017b matlab

lint-release: .venv/release.stamp
	bash .ci/lint-release

wheel: .venv/wheel.stamp
	bash .ci/wheel

format: .venv/lint.stamp
	$(BIN)/ruff format
	@$(BIN)/clang-format -i $(CPP_FILES)

reference: install
	$(BIN)/python docs/make_reference.py > docs/reference.md

bench: install .venv/test.stamp
	$(BIN)/python -m bench $(ARGS)

clean:
	rm -rf .venv build dist

.venv/pip.stamp:
	$(PYTHON) -m venv .venv
	$(PIP) 'pip>=25.1'
	@touch $@

# One stamp for each dependency group of pyproject.toml.
$(foreach group,build test slow lint wheel release,.venv/$(group).stamp): .venv/%.stamp: \
		pyproject.toml .venv/pip.stamp
	$(PIP) --group $*
	@touch $@

# Without isolation the build folder is reused, and only what changed is compiled again.
.venv/package.stamp: .venv/build.stamp $(PACKAGE_SOURCES)
	@echo "Building polarspectrum. The first build takes a minute or two."
	$(PIP) --no-build-isolation -Cbuild-dir=build/python -Ccmake.define.POLARSPECTRUM_TESTS=OFF \
		-Ccmake.define.POLARSPECTRUM_WERROR=$(WERROR) .
	@touch $@

# Two pips must not write to one environment at once. Ninja uses every core by itself.
.NOTPARALLEL:
