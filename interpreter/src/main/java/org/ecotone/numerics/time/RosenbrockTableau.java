package org.ecotone.numerics.time;

import java.util.Arrays;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;

/**
 * The coefficients of a stiffly accurate Rosenbrock method, in the form of Hairer and Wanner (1996,
 * section IV.7). Both methods are L-stable, have an embedded method of one order less, and are fit
 * for algebraic constraints and moving boundary values.
 *
 * @param errorConstant the error estimate of a step z/r long, under growth at the rate r, over z to
 *     the order
 * @param exponential weights of the powers of (1 − γz)⁻¹ that match exp(z) to third order
 */
public record RosenbrockTableau(
    int order,
    double[][] a,
    double[][] c,
    double[] times,
    double[] forcing,
    double errorConstant,
    double[] exponential) {
  /** RODASP (Steinebach 1995), which is the cheaper at loose tolerances and across kinks. */
  static final RosenbrockTableau FOURTH_ORDER =
      new RosenbrockTableau(
          4,
          stifflyAccurate(
              1,
              new double[][] {
                {},
                {3},
                {1.831036793486759, 0.4955183967433795},
                {2.304376582692669, -0.05249275245743001, -1.176798761832782},
                {-7.170454962423024, -4.741636671481785, -16.31002631330971, -1.062004044111401}
              }),
          new double[][] {
            {},
            {-12},
            {-8.791795173947035, -2.207865586973518},
            {10.81793056857153, 6.780270611428266, 19.53485944642410},
            {34.19095006749676, 15.49671153725963, 54.74760875964130, 14.16005392148534},
            {
              34.62605830930532,
              15.30084976114473,
              56.99955578662667,
              18.40807009793095,
              -5.714285714285717
            }
          },
          new double[] {0, 0.75, 0.21, 0.63, 1, 1},
          new double[] {0.25, -0.5, -0.023504, -0.0362, 0, 0},
          4e-3,
          new double[] {4 / 3.0, -6, 8, -7 / 3.0});

  /**
   * Rodas5P (Steinebach 2023), whose steps are about four times as long at the usual tolerances.
   */
  static final RosenbrockTableau FIFTH_ORDER =
      new RosenbrockTableau(
          5,
          stifflyAccurate(
              2,
              new double[][] {
                {},
                {3},
                {2.849394379747939, 0.45842242204463923},
                {-6.954028509809101, 2.489845061869568, -10.358996098473584},
                {2.8029986275628964, 0.5072464736228206, -0.3988312541770524, -0.04721187230404641},
                {
                  -7.502846399306121,
                  2.561846144803919,
                  -11.627539656261098,
                  -0.18268767659942256,
                  0.030198172008377946
                }
              }),
          new double[][] {
            {},
            {-14.155112264123755},
            {-17.97296035885952, -2.859693295451294},
            {147.12150275711716, -1.41221402718213, 71.68940251302358},
            {165.43517024871676, -0.4592823456491126, 42.90938336958603, -5.961986721573306},
            {
              24.854864614690072,
              -3.0009227002832186,
              47.4931110020768,
              5.5814197821558125,
              -0.6610691825249471
            },
            {
              30.91273214028599,
              -3.1208243349937974,
              77.79954646070892,
              34.28646028294783,
              -19.097331116725623,
              -28.087943162872662
            },
            {
              37.80277123390563,
              -3.2571969029072276,
              112.26918849496327,
              66.9347231244047,
              -40.06618937091002,
              -54.66780262877968,
              -9.48861652309627
            }
          },
          new double[] {
            0,
            0.6358126895828704,
            0.4095798393397535,
            0.9769306725060716,
            0.4288403609558664,
            1,
            1,
            1
          },
          new double[] {
            0.21193756319429014,
            -0.42387512638858027,
            -0.3384627126235924,
            1.8046452872882734,
            2.325825639765069,
            0,
            0,
            0
          },
          1.25e-4,
          new double[] {
            2.7082881882511636, -9.866836294143686, 10.890437268825965, -2.731889162933441
          });

  /** At a looser tolerance than this, the fifth order's two further stages gain nothing. */
  private static final double LOOSE = 1e-3;

  /** Samples keep this share of a step from its ends, where formulas may jump. */
  private static final double INSET = 1e-9;

  /** Adds rows, each of which starts from the result of the stage before. */
  private static double[][] stifflyAccurate(int more, double[][] first) {
    double[][] rows = Arrays.copyOf(first, first.length + more);
    for (int i = first.length; i < rows.length; i++) {
      rows[i] = Arrays.copyOf(rows[i - 1], i);
      rows[i][i - 1] = 1;
    }
    return rows;
  }

  public static RosenbrockTableau of(Problem problem, double tolerance) {
    return tolerance > LOOSE || problem.fields().stream().anyMatch(Equation.Field::hasMovingKinks)
        ? FOURTH_ORDER
        : FIFTH_ORDER;
  }

  double gamma() {
    return forcing[0];
  }

  /** The shares of a step at which the formulas are read. */
  double[] samples() {
    return Arrays.stream(times)
        .distinct()
        .map(share -> Math.max(INSET, Math.min(1 - INSET, share)))
        .toArray();
  }

  /** The e-folds of growth that one step can follow to this tolerance. */
  double foldsPerStep(double tolerance) {
    return Math.pow(tolerance / errorConstant, 1.0 / order);
  }
}
