import java.io.File;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.tools.ToolProvider;
import org.antlr.v4.Tool;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.antlr.v4.runtime.tree.ParseTree;
import org.antlr.v4.tool.Grammar;

/**
 * Runs ANTLR on a grammar, and prints a line for each input.
 *
 * <pre>java -cp antlr-complete.jar Peer.java tree|time SCRATCH_FOLDER GRAMMAR START FILE...</pre>
 *
 * {@code tree} prints the tree, with a dot for each token, or {@code rejected}. It interprets the
 * grammar, so no action runs and every predicate is true. {@code time} generates a parser, and prints
 * the least seconds that it took once warm, with no tree and in the faster mode that accepts.
 */
class Peer {
    static Class<?> lexerClass, parserClass;
    static Grammar lexerRules, parserRules;
    static String start;

    public static void main(String[] args) throws Exception {
        build(Path.of(args[1]), Path.of(args[2]), args[0].equals("tree"));
        start = args[3];
        for (String file : Arrays.copyOfRange(args, 4, args.length)) {
            CharStream input = CharStreams.fromPath(Path.of(file));
            System.out.println(args[0].equals("time") ? time(input) : tree(input));
        }
    }

    static void build(Path scratch, Path grammar, boolean interprets) throws Exception {
        String stem = grammar.getFileName().toString().replace(".g4", "");
        Path lexer = grammar.resolveSibling(stem.replaceFirst("(Parser)?$", "Lexer.g4"));
        boolean isSplit = Files.exists(lexer);
        String name = isSplit ? stem.replaceFirst("Parser$", "") : stem;
        for (Path file : isSplit ? List.of(lexer, grammar) : List.of(grammar)) {
            String[] args = {"-no-listener", "-Xexact-output-dir", "-o", "" + scratch, "-lib", "" + scratch,
                "" + file};
            Tool tool = new Tool(args);
            if (!interprets || file != grammar) {
                tool.processGrammarsOnCommandLine();
            }
            if (interprets) {
                parserRules = tool.loadGrammar("" + file);
                lexerRules = lexerRules == null ? parserRules : lexerRules;
            }
        }
        if (interprets) {
            return;
        }
        List<String> args = new ArrayList<>(List.of("-cp", System.getProperty("java.class.path")));
        for (File file : scratch.toFile().listFiles((folder, file) -> file.endsWith(".java"))) {
            args.add(file.getPath());
        }
        ToolProvider.getSystemJavaCompiler().run(null, null, null, args.toArray(String[]::new));
        ClassLoader loader = new URLClassLoader(new URL[] {scratch.toUri().toURL()});
        lexerClass = loader.loadClass(name + "Lexer");
        parserClass = loader.loadClass(name + "Parser");
    }

    static String tree(CharStream input) throws Exception {
        ParseTree root = parse(input, PredictionMode.LL, true);
        return root == null ? "rejected" : write(root, new StringBuilder()).toString();
    }

    static StringBuilder write(ParseTree node, StringBuilder out) {
        if (node.getPayload() instanceof Token token) {
            return out.append(token.getType() == Token.EOF ? "" : ".");
        }
        out.append('(').append(parserRules.getRule(((RuleContext) node).getRuleIndex()).name);
        for (int index = 0; index < node.getChildCount(); index++) {
            write(node.getChild(index), out);
        }
        return out.append(')');
    }

    static String time(CharStream input) throws Exception {
        boolean isSimple = parse(input, PredictionMode.SLL, false) != null;
        long began = System.nanoTime(), least = Long.MAX_VALUE;
        for (int round = 0; round < 5 || System.nanoTime() - began < 10e9; round++) {
            long before = System.nanoTime();
            if (parse(input, isSimple ? PredictionMode.SLL : PredictionMode.LL, false) == null) {
                return "rejected";
            }
            least = Math.min(least, System.nanoTime() - before);
        }
        return least / 1e9 + (isSimple ? " SLL" : " LL");
    }

    /** The root, or null if there is an error or some input is left over. */
    static ParseTree parse(CharStream input, PredictionMode mode, boolean builds) throws Exception {
        input.seek(0);
        Lexer lexer = lexerClass == null ? lexerRules.createLexerInterpreter(input)
                : (Lexer) lexerClass.getConstructor(CharStream.class).newInstance(input);
        lexer.removeErrorListeners();
        lexer.addErrorListener(new BaseErrorListener() {
            @Override
            public void syntaxError(Recognizer<?, ?> by, Object at, int line, int column,
                    String message, RecognitionException cause) {
                throw new ParseCancellationException();
            }
        });
        TokenStream tokens = new CommonTokenStream(lexer);
        Parser parser = parserClass == null ? parserRules.createParserInterpreter(tokens)
                : (Parser) parserClass.getConstructor(TokenStream.class).newInstance(tokens);
        parser.removeErrorListeners();
        parser.setErrorHandler(new BailErrorStrategy());
        parser.setBuildParseTree(builds);
        parser.getInterpreter().setPredictionMode(mode);
        try {
            ParseTree root = parser instanceof ParserInterpreter interpreter
                    ? interpreter.parse(parserRules.getRule(start).index)
                    : (ParseTree) parserClass.getMethod(start).invoke(parser);
            return tokens.LA(1) == Token.EOF ? root : null;
        } catch (InvocationTargetException error) {
            if (error.getCause() instanceof ParseCancellationException) {
                return null;
            }
            throw error;
        } catch (ParseCancellationException | java.util.EmptyStackException error) {
            return null;
        }
    }
}
