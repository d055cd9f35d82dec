package io.wasserwatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.util.JavacTask;
import com.sun.source.util.Trees;
import io.wasserwatch.Internal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.Parameterizable;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the promised classes and members, as the compiler sees their sources, against api.txt. */
class ApiTest {
  private static final Path CORE = Path.of("../core/src/main/java/io/wasserwatch");
  private static final Path JOB = Path.of("../flink-job/src/main/java/io/wasserwatch/job");

  /** All that is public in these is promised, unless it is marked {@link Internal}. */
  private static final List<Path> SOURCES =
      List.of(
          CORE.resolve("function"),
          CORE.resolve("sketch/QuantileSketch.java"),
          CORE.resolve("embedding"),
          CORE.resolve("hash"),
          CORE.resolve("index"),
          JOB.resolve("Detectors.java"),
          JOB.resolve("Measurement.java"),
          JOB.resolve("WasserwatchJob.java"));

  private static final Pattern QUALIFIED_NAME =
      Pattern.compile("(?:[a-z]\\w*\\.)+[A-Z](?:\\.?\\w)*");

  /** The libraries whose types a promise may rest on. */
  private static final Pattern FOREIGN =
      Pattern.compile("(java|org\\.jspecify|org\\.apache\\.(commons\\.math3|flink))\\..*");

  private static List<Element> promised;
  private static Elements elements;
  private static Trees trees;

  @BeforeAll
  static void readTheSources() throws IOException {
    List<Path> files = new ArrayList<>();
    for (Path source : SOURCES) {
      try (Stream<Path> all = Files.walk(source)) {
        all.filter(file -> file.toString().endsWith(".java")).forEach(files::add);
      }
    }
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    DiagnosticCollector<JavaFileObject> problems = new DiagnosticCollector<>();
    List<String> options = List.of("-proc:none", "-cp", System.getProperty("java.class.path"));
    try (StandardJavaFileManager manager = compiler.getStandardFileManager(null, null, UTF_8)) {
      JavacTask task =
          (JavacTask)
              compiler.getTask(
                  null,
                  manager,
                  problems,
                  options,
                  null,
                  manager.getJavaFileObjectsFromPaths(files));
      elements = task.getElements();
      trees = Trees.instance(task);
      promised =
          ElementFilter.typesIn(task.analyze()).stream()
              .sorted(Comparator.comparing(TypeElement::toString))
              .flatMap(ApiTest::promisedIn)
              .toList();
    }
    assertThat(problems.getDiagnostics()).isEmpty();
  }

  @Test
  void thePromisedSignaturesAreThoseOnFile() throws IOException {
    Files.writeString(Path.of("target/api.txt"), listing());
    assertThat(Path.of("../docs/api.txt"))
        .as("To promise more, copy cli/target/api.txt to docs/api.txt")
        .hasContent(listing());
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.1.0", "0.2.0", "0.3.0"})
  void everyLineOfAReleaseIsStillThere(String release) throws IOException {
    String released = Files.readString(Path.of("src/test/fixtures/api-" + release + ".txt"));
    assertThat(withTheirTypes(listing())).containsAll(withTheirTypes(released));
  }

  /** Puts its type's line before each member's, so that another type's member cannot stand in. */
  private static List<String> withTheirTypes(String listing) {
    List<String> lines = new ArrayList<>();
    String type = "";
    for (String line : listing.lines().toList()) {
      boolean isMember = line.startsWith(" ");
      type = isMember ? type : line;
      lines.add(isMember ? type + line : line);
    }
    return lines;
  }

  private static String listing() {
    return promised.stream()
        .map(one -> (one instanceof TypeElement ? "" : "  ") + signature(one) + "\n")
        .collect(joining())
        .replace(" extends java.lang.Object", "")
        .replace("java.lang.", "");
  }

  @Test
  void noPromisedSignatureMentionsAnInternalType() {
    List<String> types = ElementFilter.typesIn(promised).stream().map(Object::toString).toList();
    for (Element one : promised) {
      assertThat(QUALIFIED_NAME.matcher(signature(one)).results().map(MatchResult::group))
          .as(signature(one))
          .allMatch(name -> types.contains(name) || FOREIGN.matcher(name).matches());
    }
  }

  @Test
  void allThatIsPromisedHasJavadoc() {
    assertThat(promised)
        .filteredOn(one -> isWritten(one) && one.getAnnotation(Override.class) == null)
        .filteredOn(one -> elements.getDocComment(one) == null)
        .extracting(one -> one.getEnclosingElement() + " " + one)
        .isEmpty();
  }

  /** The element, then its members, then its nested types. Their order in the source is free. */
  private static Stream<Element> promisedIn(Element element) {
    if (!isPromised(element)) {
      return Stream.empty();
    }
    return Stream.concat(
        Stream.of(element),
        element.getEnclosedElements().stream()
            .sorted(
                Comparator.comparing((Element member) -> member instanceof TypeElement)
                    .thenComparing(Element::toString))
            .flatMap(ApiTest::promisedIn));
  }

  private static boolean isPromised(Element element) {
    return element.getKind() != ElementKind.RECORD_COMPONENT
        && element.getModifiers().stream()
            .anyMatch(modifier -> modifier == Modifier.PUBLIC || modifier == Modifier.PROTECTED)
        && element.getAnnotation(Internal.class) == null;
  }

  /** The compiler adds members to records and enums, and those can have no comment. */
  private static boolean isWritten(Element element) {
    return trees.getTree(element) != null
        && !(element.getKind() == ElementKind.CONSTRUCTOR
            && element.getEnclosingElement().getKind() == ElementKind.RECORD);
  }

  private static String signature(Element element) {
    String modifiers = element.getModifiers().stream().map(word -> word + " ").collect(joining());
    if (element instanceof TypeElement type) {
      return modifiers
          + type.getKind().name().toLowerCase(Locale.ROOT)
          + " "
          + type
          + typeParameters(type)
          + (type.getSuperclass().getKind() == TypeKind.NONE
              ? ""
              : " extends " + type.getSuperclass())
          + clause(" implements ", type.getInterfaces());
    }
    if (element instanceof ExecutableElement method) {
      String generic = typeParameters(method);
      String parameters =
          method.getParameters().stream()
              .map(one -> one.asType().toString())
              .collect(joining(", "));
      return modifiers
          + (generic.isEmpty() ? "" : generic + " ")
          + (method.getKind() == ElementKind.CONSTRUCTOR
              ? method.getEnclosingElement().getSimpleName()
              : method.getReturnType() + " " + method.getSimpleName())
          + "("
          + (method.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters)
          + ")"
          + clause(" throws ", method.getThrownTypes());
    }
    // A constant is compiled into its users' programs.
    Object constant = ((VariableElement) element).getConstantValue();
    return modifiers
        + element.asType()
        + " "
        + element
        + (constant == null ? "" : " = " + constant);
  }

  private static String typeParameters(Parameterizable generic) {
    List<? extends TypeParameterElement> parameters = generic.getTypeParameters();
    return parameters.isEmpty()
        ? ""
        : parameters.stream()
            .map(one -> one + clause(" extends ", one.getBounds()))
            .collect(joining(", ", "<", ">"));
  }

  private static String clause(String keyword, List<?> types) {
    return types.isEmpty()
        ? ""
        : types.stream().map(Object::toString).collect(joining(", ", keyword, ""));
  }
}
