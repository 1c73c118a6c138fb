package org.ecotone.query;

import org.ecotone.language.compile.Compiler;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.syntax.Declaration;
import org.ecotone.syntax.Expr;

/** The number of species that are present in the long run. */
final class RichnessQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature("richness", "", Signature.Syntax.PLAIN, Kind.NUMBER);
  }

  @Override
  public Help help() {
    return new Help(
        "richness()",
        "How many species last, at a steady state or not.",
        Help.LAKE + "show richness()");
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    Compiler compiler = query.compiler(context.scenario());
    return compiler.present(Declaration.Species.class).stream()
        .map(
            species ->
                PersistsQuestion.presence(
                    query, compiler.unknowns(species, compiler.sites(species)), compiler))
        .reduce(Num.exact(0), Num::plus);
  }
}
