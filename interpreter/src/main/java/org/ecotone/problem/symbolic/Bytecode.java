package org.ecotone.problem.symbolic;

import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Turns a tape into a hidden class, which the JIT compiles to machine code. It does the tape's
 * operations in the tape's order, so both give the same bits.
 */
final class Bytecode {
  private static final String PACKAGE = "org/ecotone/problem/symbolic/";
  private static final String OBJECT = "java/lang/Object";
  private static final String MATH = "java/lang/Math";
  private static final String OP = PACKAGE + "Op";

  private static final String TABULATION = PACKAGE + "Tabulation";
  private static final String COMPILED = PACKAGE + "Compiled";

  // The field that holds the table of each step that has one, and its type.
  private static final String TABLES = "tables";
  private static final String TABLES_TYPE = "[L" + TABULATION + ";";

  // The local variables of Kernel.evaluate: this, the two arrays, then two slots for each step.
  private static final int INPUTS = 1;
  private static final int OUTPUTS = 2;
  private static final int FIRST_STEP = 3;

  private Bytecode() {}

  static Kernel compile(Tape.Step[] steps, int[] results) {
    ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.visit(
        Opcodes.V17, Opcodes.ACC_FINAL, COMPILED, null, OBJECT, new String[] {PACKAGE + "Kernel"});
    addConstructor(type);
    MethodVisitor code = type.visitMethod(Opcodes.ACC_PUBLIC, "evaluate", "([D[D)V", null, null);
    for (int i = 0; i < steps.length; i++) {
      emit(code, steps[i], i);
      code.visitVarInsn(Opcodes.DSTORE, local(i));
    }
    for (int i = 0; i < results.length; i++) {
      code.visitVarInsn(Opcodes.ALOAD, OUTPUTS);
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
              .getConstructor(Tabulation[].class)
              .newInstance(
                  (Object) Arrays.stream(steps).map(Tape.Step::table).toArray(Tabulation[]::new));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("A generated kernel did not load", e);
    }
  }

  private static void addConstructor(ClassWriter type) {
    type.visitField(Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL, TABLES, TABLES_TYPE, null, null);
    MethodVisitor code =
        type.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "(" + TABLES_TYPE + ")V", null, null);
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitMethodInsn(Opcodes.INVOKESPECIAL, OBJECT, "<init>", "()V", false);
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitVarInsn(Opcodes.ALOAD, 1);
    code.visitFieldInsn(Opcodes.PUTFIELD, COMPILED, TABLES, TABLES_TYPE);
    finish(code);
  }

  private static void finish(MethodVisitor method) {
    method.visitInsn(Opcodes.RETURN);
    method.visitMaxs(0, 0);
  }

  private static int local(int step) {
    return FIRST_STEP + 2 * step;
  }

  private static void emit(MethodVisitor code, Tape.Step step, int index) {
    Op op = step.op();
    if (step.table() != null) {
      code.visitVarInsn(Opcodes.ALOAD, 0);
      code.visitFieldInsn(Opcodes.GETFIELD, COMPILED, TABLES, TABLES_TYPE);
      code.visitLdcInsn(index);
      code.visitInsn(Opcodes.AALOAD);
    }
    if (step.isInput()) {
      code.visitVarInsn(Opcodes.ALOAD, INPUTS);
      code.visitLdcInsn(step.a());
      code.visitInsn(Opcodes.DALOAD);
    } else if (op == null) {
      code.visitLdcInsn(step.constant());
    } else {
      StringBuilder operands = new StringBuilder();
      for (int operand : new int[] {step.a(), step.b(), step.c()}) {
        if (operand != Tape.NONE) {
          code.visitVarInsn(Opcodes.DLOAD, local(operand));
          operands.append('D');
        }
      }
      instruction(op, "(" + operands + ")D").accept(code);
    }
  }

  private static Consumer<MethodVisitor> instruction(Op op, String signature) {
    String name = op.name().toLowerCase(Locale.ROOT);
    return switch (op) {
      case ADD -> plain(Opcodes.DADD);
      case SUBTRACT -> plain(Opcodes.DSUB);
      case MULTIPLY -> plain(Opcodes.DMUL);
      case DIVIDE -> plain(Opcodes.DDIV);
      case NEGATE -> plain(Opcodes.DNEG);
      case LESS, EQUAL, AND, OR, NOT, ROUND -> call(OP, name, signature);
      case INTERPOLATE, LOOKUP ->
          code -> code.visitMethodInsn(Opcodes.INVOKEINTERFACE, TABULATION, "at", signature, true);
      case AT_MOST -> call(OP, "atMost", signature);
      case IF -> call(OP, "choose", signature);
      case POWER -> call(MATH, "pow", signature);
      case MIN,
          MAX,
          ABS,
          SQRT,
          EXP,
          LOG,
          LOG10,
          SIN,
          COS,
          TAN,
          ASIN,
          ACOS,
          ATAN,
          SINH,
          COSH,
          TANH,
          FLOOR,
          CEIL ->
          call(MATH, name, signature);
    };
  }

  private static Consumer<MethodVisitor> plain(int opcode) {
    return code -> code.visitInsn(opcode);
  }

  private static Consumer<MethodVisitor> call(String owner, String name, String signature) {
    return code -> code.visitMethodInsn(Opcodes.INVOKESTATIC, owner, name, signature, false);
  }
}
