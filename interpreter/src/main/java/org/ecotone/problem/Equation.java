package org.ecotone.problem;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.syntax.Span;
import org.jspecify.annotations.Nullable;

/** The equation for one unknown. */
public sealed interface Equation {
  Unknown unknown();

  /** Where it is declared. */
  Span span();

  List<Guard> guards();

  /** Every term that decides how the unknown changes. */
  List<Term> terms();

  Equation map(UnaryOperator<Term> change);

  /** Whether zero solves it, given that the symbols that {@code zero} clears are zero. */
  boolean vanishes(UnaryOperator<Term> zero);

  /** The unknowns that it reads. */
  default Set<Unknown> reads() {
    Set<Unknown> found = new LinkedHashSet<>();
    for (Term term : terms()) {
      term.visit(
          part -> {
            Unknown unknown = part instanceof Term.Var v ? Unknown.behind(v.symbol()) : null;
            if (unknown != null) {
              found.add(unknown);
            }
          });
    }
    return found;
  }

  /**
   * ∂storage/∂t = −∇·flux + source, where {@code support} holds. The storage is linear in the
   * unknowns, with coefficients of place only. With no flux the field may jump between elements.
   * The terms are for the map's x and y, so they hold the scale of the site's metric.
   */
  record Field(
      Unknown unknown,
      Site site,
      Term support,
      Term storage,
      Term source,
      List<Term> flux,
      List<EdgeRule> edge,
      Term initial,
      Traits traits,
      List<Guard> guards,
      Span span)
      implements Equation {

    public boolean isContinuous() {
      return !flux.isEmpty();
    }

    /**
     * Whether its diffusion vanishes with the densities, so that it spreads behind a sharp edge.
     */
    public boolean isDegenerate() {
      return !traits.diffusivity().isZero()
          && traits
              .diffusivity()
              .substitute(symbol -> symbol instanceof Unknown ? Term.ZERO : null)
              .isZero();
    }

    /** Whether the solution has kinks that move, which no fixed mesh can lie on. */
    public boolean hasMovingKinks() {
      return site.dimension() > 0
          && (isDegenerate()
              || Stream.concat(Stream.of(source), flux.stream())
                  .flatMap(term -> Breakpoints.steps(term).stream())
                  .anyMatch(
                      step ->
                          step.mentions(symbol -> Unknown.behind(symbol) != null)
                              || (step.mentions(symbol -> symbol == Axis.T)
                                  && step.mentions(Cellwise::isPlace))));
    }

    @Override
    public List<Term> terms() {
      List<Term> all = new ArrayList<>(List.of(storage, source));
      all.addAll(flux);
      edge.forEach(rule -> all.add(rule.term()));
      return all;
    }

    @Override
    public Field map(UnaryOperator<Term> change) {
      return new Field(
          unknown,
          site,
          support,
          change.apply(storage),
          change.apply(source),
          flux.stream().map(change).toList(),
          edge.stream().map(rule -> rule.map(change)).toList(),
          initial,
          traits,
          guards.stream().map(guard -> guard.map(change)).toList(),
          span);
    }

    /** The same equation with other initial values, confined to where {@code reachable} holds. */
    public Field starting(Term start, Term reachable) {
      Traits confined =
          new Traits(
              traits.ingredients(),
              traits.diffusivity(),
              traits.drift(),
              traits.rate(),
              traits.sources(),
              traits.initialSpan(),
              reachable);
      return new Field(
          unknown, site, support, storage, source, flux, edge, start, confined, guards, span);
    }

    public Field with(Term otherSupport, Term otherSource) {
      return new Field(
          unknown,
          site,
          otherSupport,
          storage,
          otherSource,
          flux,
          edge,
          initial,
          traits,
          guards,
          span);
    }

    /**
     * The source divided by the field, if this is an ordinary differential equation at each place
     * that zero solves.
     */
    public Optional<Term> pointwiseRate() {
      return isContinuous() || !site.metric().onGround(storage).equals(unknown.term())
          ? Optional.empty()
          : Calculus.quotient(site.metric().onGround(source), unknown);
    }

    @Override
    public boolean vanishes(UnaryOperator<Term> zero) {
      return support.isZero() || terms().stream().allMatch(term -> zero.apply(term).isZero());
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Field that
          && unknown.equals(that.unknown)
          && site.equals(that.site)
          && support.equals(that.support)
          && storage.equals(that.storage)
          && source.equals(that.source)
          && flux.equals(that.flux)
          && edge.equals(that.edge)
          && initial.equals(that.initial)
          && traits.equals(that.traits)
          && guards.equals(that.guards)
          && span.equals(that.span);
    }

    @Override
    public int hashCode() {
      return Objects.hash(
          unknown, site, support, storage, source, flux, edge, initial, traits, guards, span);
    }
  }

  /**
   * The sum of the shares is d(unknown)/dt for a primary unknown, which starts at zero, and
   * otherwise zero. The unknown is zero whenever {@code gate} is, which stands for an infinite rate
   * of loss.
   */
  record Scalar(Unknown unknown, List<Share> shares, Term gate, List<Guard> guards, Span span)
      implements Equation {
    @Override
    public List<Term> terms() {
      return shares.stream().map(Share::term).toList();
    }

    @Override
    public Scalar map(UnaryOperator<Term> change) {
      return new Scalar(
          unknown,
          shares.stream()
              .map(share -> new Share(share.site(), change.apply(share.term()), share.integrated()))
              .toList(),
          change.apply(gate),
          guards.stream().map(guard -> guard.map(change)).toList(),
          span);
    }

    @Override
    public boolean vanishes(UnaryOperator<Term> zero) {
      return zero.apply(gate).isZero()
          || shares.stream().allMatch(share -> zero.apply(share.term()).isZero());
    }
  }

  /**
   * What one site adds to a scalar's equation: a term of scalars, or the integral of a term over
   * the site.
   */
  record Share(Site site, Term term, boolean integrated) {}

  /** What holds on the part of the edge where {@code where} does, and no later rule. */
  record EdgeRule(Term where, Kind kind, Term term) {
    /** What the term stands for. */
    public enum Kind {
      /** It is zero. */
      DIRICHLET,
      /** It is the outward flux. */
      FLUX
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof EdgeRule that
          && Objects.equals(where, that.where)
          && kind == that.kind
          && Objects.equals(term, that.term);
    }

    @Override
    public int hashCode() {
      return Objects.hash(where, kind.name(), term);
    }

    EdgeRule map(UnaryOperator<Term> change) {
      return new EdgeRule(where, kind, change.apply(term));
    }
  }

  /**
   * What a mesh is planned from, and faults are traced to. All are in true units, with no scale.
   *
   * @param ingredients the scalar formulas that the equation was built from, which decide its
   *     symmetry
   * @param rate the source's linear part at zero, which with {@code diffusivity} and {@code drift}
   *     sets the width of layers
   * @param sources the separate parts of the source
   * @param reachable the condition on place outside which the field starts at zero and stays so
   */
  record Traits(
      List<Term> ingredients,
      Term diffusivity,
      List<Term> drift,
      Term rate,
      List<Guard> sources,
      Span initialSpan,
      Term reachable) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Traits that
          && ingredients.equals(that.ingredients)
          && diffusivity.equals(that.diffusivity)
          && drift.equals(that.drift)
          && rate.equals(that.rate)
          && sources.equals(that.sources)
          && initialSpan.equals(that.initialSpan)
          && reachable.equals(that.reachable);
    }

    @Override
    public int hashCode() {
      return Objects.hash(ingredients, diffusivity, drift, rate, sources, initialSpan, reachable);
    }
  }
}
