package org.ecotone.query;

import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Signature;
import org.ecotone.syntax.Expr;

/**
 * One question of the language. A class that implements this and is named in the list below is
 * checked, answered, completed and documented with no other change.
 */
public sealed interface Question
    permits AreaQuestion,
        ArgmaxQuestion,
        ArgminQuestion,
        AverageQuestion,
        BranchPointsQuestion,
        CriticalQuestion,
        DerivativeQuestion,
        FluxQuestion,
        FlyingQuestion,
        FoldsQuestion,
        HopfsQuestion,
        IntakeQuestion,
        InvasionQuestion,
        LowestQuestion,
        MaximumQuestion,
        MeanQuestion,
        MinimumQuestion,
        PeakQuestion,
        PerimeterQuestion,
        PeriodQuestion,
        PermanentQuestion,
        PersistsQuestion,
        ResilienceQuestion,
        RichnessQuestion,
        RootQuestion,
        RootsQuestion,
        SensitivityQuestion,
        TotalQuestion {
  Signature signature();

  Help help();

  /** Whether, inside an equation, it refers to the patch on which that equation holds. */
  default boolean dependsOnEquationsPatch() {
    return false;
  }

  /**
   * The answer with its errors, at the query's working accuracy. A question over place applies the
   * call's modifiers itself.
   */
  Value answer(QueryContext query, Expr.Call call, Context context);
}
