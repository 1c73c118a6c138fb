package org.ecotone.bench;

/** The least that a Java program can take: the yardstick for start-up. */
public final class Hello {
  private Hello() {}

  public static void main(String[] arguments) {
    System.out.println("Hello");
  }
}
