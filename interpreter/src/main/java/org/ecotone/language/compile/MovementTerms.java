package org.ecotone.language.compile;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.ecotone.problem.symbolic.Term;

/**
 * What a species' lines say about its movement. The terms are still those of the model; only zones
 * have been put in.
 */
record MovementTerms(
    Term diffusivity, List<Term> drift, List<Movement.Taxis> taxes, Term preference) {
  static MovementTerms none(int dimension) {
    return new MovementTerms(
        Term.ZERO, Collections.nCopies(dimension, Term.ZERO), List.of(), Term.ONE);
  }

  boolean isAdvected() {
    return !taxes.isEmpty() || !drift.stream().allMatch(Term::isZero);
  }

  boolean moves() {
    return !diffusivity.isZero() || isAdvected();
  }

  MovementTerms withDiffusivity(Term other) {
    return new MovementTerms(other, drift, taxes, preference);
  }

  MovementTerms withDrift(List<Term> other) {
    return new MovementTerms(diffusivity, other, taxes, preference);
  }

  MovementTerms withTaxis(Movement.Taxis more) {
    return new MovementTerms(
        diffusivity, drift, Stream.concat(taxes.stream(), Stream.of(more)).toList(), preference);
  }

  MovementTerms withPreference(Term other) {
    return new MovementTerms(diffusivity, drift, taxes, other);
  }
}
