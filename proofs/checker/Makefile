# `make` proves the checker, extracts it and leaves the program in build/check-certificate. It needs Coq and ocamlopt.

THEORY = ../coq
BUILD = build
COQC = coqc
OCAMLOPT = ocamlopt

# Both lists are in the order of compiling.
BORROWED = Spec Notions Finite Stability Uniqueness Bound
OWN = Grammar Claims Certificate Statement Tables Dictionaries Messages Parser Lexer Unambiguous Names Forms Scenes \
  Pessimal Pointers Reading Submitted Blacklists Divorces Prices Edges Manipulation Breakings Ties Matching Program

COMPILE = $(COQC) -q -noglob -Q theory Matchproof -Q checker Standalone

$(BUILD)/check-certificate: $(BORROWED:%=$(THEORY)/%.v) $(OWN:%=%.v) Soundness.v Extract.v driver.ml Makefile
	rm -f $@ && mkdir -p $(BUILD)/theory $(BUILD)/checker
	cp $(BORROWED:%=$(THEORY)/%.v) $(BUILD)/theory
	cp $(OWN:%=%.v) Soundness.v Extract.v $(BUILD)/checker
	cp driver.ml $(BUILD)
	cd $(BUILD) && for name in $(BORROWED:%=theory/%) $(OWN:%=checker/%); do echo $$name; $(COMPILE) $$name.v || exit; done
	cd $(BUILD) && test "$$($(COMPILE) checker/Soundness.v)" = "Closed under the global context"
	cd $(BUILD) && $(COMPILE) checker/Extract.v && rm theory/*.v checker/*.v
	cd $(BUILD) && $(OCAMLOPT) -w -a -inline 100 extracted.mli extracted.ml driver.ml -o check-certificate

# What verifier/extracted/checker.sha256 must hold.
.PHONY: digests
digests:
	@sha256sum $(OWN:%=%.v) Soundness.v Extract.v driver.ml Makefile
