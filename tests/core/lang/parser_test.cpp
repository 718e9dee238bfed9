#include "core/lang/lexer.h"
#include "core/lang/parser.h"
#include "core/lang/printer.h"
#include "core/lang/tree.h"
#include "core/model/limits.h"
#include "tests/support/test.h"

#include <algorithm>

namespace diceflow::test {
namespace {

std::string repeated(std::string_view part, int times) {
    std::string text;
    for (int i = 0; i < times; ++i) {
        text += part;
    }
    return text;
}

int heightOf(const Syntax& node) {
    int below = 0;
    for (const Syntax& child : node.children) {
        below = std::max(below, heightOf(child));
    }
    return below + 1;
}

} // namespace

class ParserTest : public QObject {
    Q_OBJECT
private slots:
    void readsAlike_data() {
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("plain");
        const auto row = [](const char* text, const char* plain) {
            QTest::newRow(text) << text << plain;
        };
        row("1+2*3-4", "(1+(2*3))-4");
        row("-2^2", "-(2^2)");
        row("2^3^2", "2^(3^2)");
        row("2^-2^2", "2^((-2)^2)");
        row("7 % 4*2", "(7 mod 4)*2");
        row("Mod(7, 4)", "7 mod 4");
        row("not 1>2 and 3", "(not (1>2)) and 3");
        row("1 or 1 xor 1 and 0", "1 or (1 xor (1 and 0))");
        row("1<2=2<3", "(1<2)=(2<3)");
        row("a==b || !c && d!=e", "a=b or ((not c) and d<>e)");
        row("f(x<-2, 1)", "f(x < (-2), 1)");
        row("a*x<-2^2", "(a*x) < (-(2^2))");
        row("Sin(2*x)<-0.5", "Sin(2*x) < (-0.5)");
        row("1E3 + 5. + .5 + +3", "1000 + 5 + 0.5 + 3");
        row("TRUE", "1");
        row("1+ # why\n2", "1+2");
        row("a*b # the rate \\nu", "a*b");
        row("x <- 2 # base\\nx*4", "x <- 2\nx*4");
        row("Max(1,\n2 /* or */ ) // done", "Max(1, 2)");
        row("x <- 2\\nx*4", "x <- 2\r\nx*4");
        row("a\u00A0−\u202Fb × c ÷ 1e−3 ≤ 2", "a - b*c/0.001 <= 2");
        row("λ*Größe_2·人口", "[λ]*[Größe_2]*[人口]");
        row("[ a+b # (c) ]", "[a+b # (c)]");
        row("In - Out + End*To", "[In] - [Out] + [End]*[To]");
        row("If[a]Then 1 Else 2 End If", "If a Then\n1\nElse\n2\nEnd If");
        row("For i From[a]To 2*b By 2\ni\nEnd Loop", "For i In a:2:(2*b)\ni\nEnd Loop");
        row("f(a, b=10) <- a+b", "Function f(a, b = 10)\n  a + b\nEnd Function");
        row("[My S][male, 65+, under 5]", "[My S][[male], [65+], [under 5]]");
    }
    void readsAlike() {
        QFETCH(QString, text);
        QFETCH(QString, plain);
        const Parsed parsed = parseEquation(text.toStdString());
        const Parsed expected = parseEquation(plain.toStdString());
        QVERIFY2(!parsed.error, parsed.error.value_or(SyntaxError{}).message.c_str());
        QVERIFY(!expected.error && !expected.tree.children.empty());
        QVERIFY2(sameTree(parsed.tree, expected.tree), printEquation(parsed.tree).c_str());
    }

    void pointsAtTheFault_data() {
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("marked");
        QTest::addColumn<QString>("hint");
        const auto row = [](const char* text, const char* marked, const char* hint) {
            QTest::newRow(text) << text << marked << hint;
        };
        row("0,5*X", "0,5", "Write 0.5");
        row("X*(1 - 0,25)", "0,25", "Write 0.25");
        row("Max(X, 1,05)", "1,05", "Write 1.05");
        row("1,000", "1,000", "1000 without");
        row("If X > 0,5 Then 1 End If", "0,5", "Write 0.5");
        row("10 000", "000", "thousands");
        row("1<2<3", "<", "a < b and b < c");
        row("1 < x+1 <= 3", "<=", "a < b and b < c");
        row("2(3)", "(", "multiply");
        row("Birth rate*2", "rate", "[Birth rate]");
        row("S [male]", "[male]", "S[male]");
        row("Max(1; 2)", ";", "commas");
        row("5%", "%", "0.05");
        row("x**2", "**", "^");
        row("x²", "²", "^2");
        row("(1 + 2", "(", "not closed");
        row("1 + 2)", ")", "closes nothing");
        row("1 +", "+", "missing after");
        row("[Birth rate * 2", "[Birth rate * 2", "closing");
        row("a\n+ b", "+", "line above");
        row("If(a, 1, 2)", "If", "IfThenElse");
        row("If a Then\n1", "If", "End If");
        row("While a\n1\nEnd If", "While", "End Loop");
        row("1\nEnd If", "End", "no open block");
        row("Alert(\"hi\")", "\"hi\"", "quotes");
        row("Try\n1\nCatch err\n2\nEnd Try", "Try", "not supported");
        row("Throw \"x\"", "Throw", "not supported");
        row("[Stock] <- 3", "[Stock] <-", "cannot assign");
        row("1e999", "1e999", "too large");
    }
    void pointsAtTheFault() {
        QFETCH(QString, text);
        QFETCH(QString, marked);
        QFETCH(QString, hint);
        const std::string source = text.toStdString();
        const SyntaxError error = parseEquation(source).error.value_or(SyntaxError{});
        QVERIFY2(QString::fromStdString(error.message).contains(hint), error.message.c_str());
        QCOMPARE(QString::fromStdString(std::string(textOf(error.span, source))), marked);
    }

    void aLineThatStartsWithMinusIsItsOwnStatement() {
        QCOMPARE(parseEquation("5\n-2").tree.children.size(), 2U);
    }

    void readsQuantities() {
        const Syntax tree = parseEquation("{2*[x] Widgets/Years^2}").tree;
        QCOMPARE(tree.children.at(0).kind, SyntaxKind::Quantity);
        QCOMPARE(tree.children.at(0).name, "Widgets/Years^2");
        QVERIFY(parseEquation("{1 2 3}").error);
    }

    void refusesEveryKindOfDeepNesting() {
        for (const char* opener : {"(", "-", "not ", "2^", "2^-", "f(", "{", "a[", "If 1 Then\n",
                                   "While 1\n", "Function f()\n", "2*", "1 or ", "1{1}+("}) {
            const std::string text = repeated(opener, 7000) + "1";
            QVERIFY2(parseEquation(text).error, opener);
        }
        QVERIFY(parseEquation("x" + repeated("{1}", 20'000)).error);
        QVERIFY(parseEquation(std::string(limits::equationBytes + 1, ' ')).error);
        QVERIFY(!parseEquation(repeated("(", 150) + "1" + repeated(")", 150)).error);
    }

    void aLongSumStaysLowAndKeepsItsSigns() {
        const Parsed parsed = parseEquation("0" + repeated("+3-1-1", 16'000));
        QVERIFY(!parsed.error);
        QVERIFY(heightOf(parsed.tree) <= 600);
        const auto value = [](const auto& self, const Syntax& node) -> double {
            if (node.kind != SyntaxKind::Binary) {
                return literalValue(node).value_or(-1e9);
            }
            const double right = self(self, node.children[1]);
            return self(self, node.children[0]) + (node.op == Operator::Add ? right : -right);
        };
        QCOMPARE(value(value, parsed.tree.children.at(0)), 16'000.0);
    }

    void tokensCoverBrokenText() {
        const std::string text = "If S[*] > [a b] $ \"x # y\" # note";
        std::vector<TokenKind> kinds;
        for (const Token& token : tokenize(text)) {
            kinds.push_back(token.kind);
        }
        using enum TokenKind;
        QCOMPARE(kinds, (std::vector{Keyword, Name, Symbol, Symbol, Symbol, Symbol, BracketedName,
                                     Invalid, String, Comment}));
    }

    void bracketsOnlyNamesThatNeedIt() {
        QCOMPARE(referenceTo("λ_2"), "λ_2");
        QCOMPARE(referenceTo("In"), "In");
        QCOMPARE(referenceTo("Birth rate"), "[Birth rate]");
        QCOMPARE(referenceTo("2nd"), "[2nd]");
        QCOMPARE(referenceTo("Not"), "[Not]");
        QCOMPARE(referenceTo("a×b"), "[a×b]");
    }
};

DICEFLOW_TEST(ParserTest)

} // namespace diceflow::test

#include "parser_test.moc"
