package org.ecotone.query;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ecotone.language.model.Model;
import org.ecotone.language.model.Signature;
import org.ecotone.syntax.Declaration;

/** The questions of the language by name: one of each class that {@link Question} permits. */
public final class QuestionIndex {
  private static final Map<String, Question> QUESTIONS;
  private static final Map<String, Signature> SIGNATURES;

  static {
    Map<String, Question> questions = new HashMap<>();
    Map<String, Signature> signatures = new HashMap<>();
    for (Class<?> type : Question.class.getPermittedSubclasses()) {
      Question question = create(type.asSubclass(Question.class));
      Signature signature = question.signature();
      questions.put(signature.name(), question);
      signatures.put(signature.name(), signature);
    }
    QUESTIONS = Map.copyOf(questions);
    SIGNATURES = Map.copyOf(signatures);
  }

  private QuestionIndex() {}

  private static Question create(Class<? extends Question> type) {
    try {
      return type.getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(type + " needs a constructor without arguments", e);
    }
  }

  public static Map<String, Question> all() {
    return QUESTIONS;
  }

  /** A model in which every question can be asked. */
  public static Model model(List<Declaration> declarations) {
    return new Model(declarations, SIGNATURES);
  }
}
