package org.ecotone.problem.symbolic;

import java.lang.invoke.MethodHandles;
import java.util.Locale;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Turns a tape into a hidden class, which the JIT compiles to machine code. */
final class Bytecode {
  private static final String PACKAGE = "org/ecotone/problem/symbolic/";
  private static final String OBJECT = "java/lang/Object";

  private Bytecode() {}

  static Kernel compile(Tape.Step[] steps, int[] results) {
    ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL,
        PACKAGE + "Compiled",
        null,
        OBJECT,
        new String[] {PACKAGE + "Kernel"});
    MethodVisitor constructor = type.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, OBJECT, "<init>", "()V", false);
    finish(constructor);
    MethodVisitor code = type.visitMethod(Opcodes.ACC_PUBLIC, "evaluate", "([D[D)V", null, null);
    for (int i = 0; i < steps.length; i++) {
      emit(code, steps[i]);
      code.visitVarInsn(Opcodes.DSTORE, local(i));
    }
    for (int i = 0; i < results.length; i++) {
      code.visitVarInsn(Opcodes.ALOAD, 2);
      code.visitLdcInsn(i);
      code.visitVarInsn(Opcodes.DLOAD, local(results[i]));
      code.visitInsn(Opcodes.DASTORE);
    }
    finish(code);
    try {
      return (Kernel)
          MethodHandles.lookup()
              .defineHiddenClass(type.toByteArray(), true)
              .lookupClass()
              .getConstructor()
              .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("A generated kernel did not load", e);
    }
  }

  private static void finish(MethodVisitor method) {
    method.visitInsn(Opcodes.RETURN);
    method.visitMaxs(0, 0);
  }

  private static int local(int step) {
    return 3 + 2 * step;
  }

  private static void emit(MethodVisitor code, Tape.Step step) {
    Op op = step.op();
    if (step.isInput()) {
      code.visitVarInsn(Opcodes.ALOAD, 1);
      code.visitLdcInsn(step.a());
      code.visitInsn(Opcodes.DALOAD);
    } else if (op == null) {
      code.visitLdcInsn(step.constant());
    } else {
      StringBuilder operands = new StringBuilder();
      for (int operand : new int[] {step.a(), step.b(), step.c()}) {
        if (operand >= 0) {
          code.visitVarInsn(Opcodes.DLOAD, local(operand));
          operands.append('D');
        }
      }
      operate(code, op, "(" + operands + ")D");
    }
  }

  private static void operate(MethodVisitor code, Op op, String signature) {
    String name =
        switch (op) {
          case POWER -> "pow";
          case AT_MOST -> "atMost";
          case IF -> "choose";
          default -> op.name().toLowerCase(Locale.ROOT);
        };
    switch (op) {
      case ADD -> code.visitInsn(Opcodes.DADD);
      case SUBTRACT -> code.visitInsn(Opcodes.DSUB);
      case MULTIPLY -> code.visitInsn(Opcodes.DMUL);
      case DIVIDE -> code.visitInsn(Opcodes.DDIV);
      case NEGATE -> code.visitInsn(Opcodes.DNEG);
      case LESS, AT_MOST, EQUAL, AND, OR, NOT, IF ->
          code.visitMethodInsn(Opcodes.INVOKESTATIC, PACKAGE + "Op", name, signature, false);
      default ->
          code.visitMethodInsn(Opcodes.INVOKESTATIC, "java/lang/Math", name, signature, false);
    }
  }
}
