package org.ecotone.query;

import org.ecotone.model.Model;
import org.ecotone.solve.Solver;
/** What all questions about a model share. */
public record Workspace(Model model, Solver solver) {}
