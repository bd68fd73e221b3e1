// Every bundled extension, nested in the others. It needs H2 on the class path.
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;

public class Main {
    static final int LOW = 0, HIGH = 1;

    static class Card {
        private String text = (("").concat("" + (join(new java.lang.Object() { @java.lang.SafeVarargs final <T> java.util.List<T> of(T... all) { var list = new java.util.ArrayList<T>(all.length - 2); for (int i = 2; i < all.length; i++) list.add(all[i]); return list; } }.of(null, null, "[who]", "[what]"))))); public String getText() { return text; } public void setText(String value1) { text = value1; }
        private Card next; public Card getNext() { return next; } public void setNext(Card value2) { next = value2; }

        Card plug(String gap, Object value) {
            try { return this; } finally { text = text.replace(("" + "[" + gap + "]"), (("").concat("" + ((switch (0) { default -> { var it1 = (value); yield (true ? it1 : null) != null ? it1 : ("nothing"); } }))))); }

        }
    }

    static String join(Iterable<String> words) { String value3 = (switch (0) { default -> { var it2 = (new java.lang.Object() { @java.lang.SafeVarargs final <K, V> java.util.Map<K, V> of(java.util.Map.Entry<? extends K, ? extends V>... all) { var map = new java.util.LinkedHashMap<K, V>(); for (var entry : all) map.put(entry.getKey(), entry.getValue()); return map; } }.of(new java.util.AbstractMap.SimpleEntry<>(LOW, ": ")).get(HIGH)); yield (true ? it2 : null) != null ? it2 : (" has "); } }); return join(words, value3); } static String join(Iterable<String> words, String glue) {
        return String.join(glue, words);
    }

    static void say(Object it) { String value4 = (("").concat("" + (Math.max(LOW, HIGH))) + "> "); say(it, value4); } static void say(Object it, String prefix) { System.out.println(prefix + it); }
    static int line() { return new Throwable().getStackTrace()[1].getLineNumber(); }
    static void acquire(Object it) { say(("" + "acquire " + it)); }
    static void release(Object it) { say(("" + "release " + it)); }

    public static void main(String[] arguments) throws SQLException {
        Connection db = DriverManager.getConnection("jdbc:h2:mem:");
        try {
        ((java.lang.Integer) switch (0) { default -> { try (var statement1 = (db).prepareStatement("create table pet (owner varchar(20), name varchar(20), born int)")) { yield statement1.executeUpdate(); } } }).intValue();

        Map<String, String> pets = new java.lang.Object() { @java.lang.SafeVarargs final <K, V> java.util.Map<K, V> of(java.util.Map.Entry<? extends K, ? extends V>... all) { var map = new java.util.LinkedHashMap<K, V>(); for (var entry : all) map.put(entry.getKey(), entry.getValue()); return map; } }.of(new java.util.AbstractMap.SimpleEntry<>("Ada", (("" + "cat ").concat("" + (line())))),
                                     new java.util.AbstractMap.SimpleEntry<>("Alan", null));
        for (var entry1 : (pets).entrySet()) { String owner = entry1.getKey(); String pet = entry1.getValue();
            { var held1 = ("" + owner + "'s row"); acquire(held1); try { { var held2 = new java.lang.Object() { @java.lang.SafeVarargs final <T> java.util.List<T> of(T... all) { var list = new java.util.ArrayList<T>(all.length - 2); for (int i = 2; i < all.length; i++) list.add(all[i]); return list; } }.of(null, null, line()); acquire(held2); try { {
                try {
                say(((java.lang.Integer) switch (0) { default -> { try (var statement2 = (db).prepareStatement("insert into pet values (?, ?, ?)")) {

                    statement2.setObject(1, owner); statement2.setObject(2, (switch (0) { default -> { var it3 = (pet); yield it3 == null ? null : it3.toUpperCase(); } })); statement2.setObject(3, Math.max(line(), HIGH)); yield statement2.executeUpdate(); } } }).intValue(),
                "rows "); } finally { say((switch (0) { default -> { var it4 = ((switch (0) { default -> { var it5 = (pet); yield it5 == null ? null : it5.length(); } })); yield (true ? it4 : null) != null ? it4 : (LOW); } }), "length "); }
            } } finally { release(held2); } } } finally { release(held1); } } }

        try (var statement3 = (db).prepareStatement("select owner, name, born from pet order by owner")) { try (var results1 = statement3.executeQuery()) { while (results1.next()) { String owner = results1.getObject(1, String.class); String name = results1.getObject(2, String.class); int born = results1.getObject(3, java.lang.Integer.class); {
            var visitor = new Object() {
                static final int FIRST = 0, SECOND = 1;
                private Card card = new Card().plug("who", new java.lang.Object() { @java.lang.SafeVarargs final <T> java.util.List<T> of(T... all) { var list = new java.util.ArrayList<T>(all.length - 2); for (int i = 2; i < all.length; i++) list.add(all[i]); return list; } }.of(null, null, owner, name).get(FIRST)); public Card getCard() { return card; } public void setCard(Card value5) { card = value5; }

                void visit() { int value6 = SECOND; visit(value6); } void visit(int times) {
                    for (int at : new java.lang.Object() { @java.lang.SafeVarargs final <T> java.util.List<T> of(T... all) { var list = new java.util.ArrayList<T>(all.length - 2); for (int i = 2; i < all.length; i++) list.add(all[i]); return list; } }.of(null, null, line() * times)) { var held3 = at; acquire(held3); try { { var it6 = card; if (it6 != null) it6.plug("what", name); } } finally { release(held3); } }
                }
            };
            visitor.visit();
            say(((("").concat("" + ((switch (0) { default -> { var it7 = (visitor.getCard()); yield it7 == null ? null : it7.getText(); } }))) + ", ").concat("" + ((switch (0) { default -> { var it8 = ((switch (0) { default -> { var it9 = (visitor.getCard().getNext()); yield it9 == null ? null : it9.getText(); } })); yield (true ? it8 : null) != null ? it8 : (("" + "line " + born)); } })))));
        } } } }

        say(new Card().plug("who",
            (("").concat("" + ((switch (0) { default -> { var it10 = ((switch (0) { default -> { var it11 = (new java.lang.Object() { @java.lang.SafeVarargs final <K, V> java.util.Map<K, V> of(java.util.Map.Entry<? extends K, ? extends V>... all) { var map = new java.util.LinkedHashMap<K, V>(); for (var entry : all) map.put(entry.getKey(), entry.getValue()); return map; } }.of(new java.util.AbstractMap.SimpleEntry<>(line(), new java.lang.Object() { @java.lang.SafeVarargs final <T> java.util.List<T> of(T... all) { var list = new java.util.ArrayList<T>(all.length - 2); for (int i = 2; i < all.length; i++) list.add(all[i]); return list; } }.of(null, null, Math.abs(line()))))); yield it11 == null ? null : it11.toString(); } })); yield (true ? it10 : null) != null ? it10 : ("nobody"); } }))))).plug("what",
            (switch (0) { default -> { var it12 = ((switch (0) { default -> { try (var statement4 = (db).prepareStatement("select count(*) from pet where born < ?")) { statement4.setObject(1, line()); try (var results2 = statement4.executeQuery()) { java.util.List<java.util.List<java.lang.Object>> rows1 = new java.util.ArrayList<>(); while (results2.next()) { var row1 = new java.util.ArrayList<java.lang.Object>(); for (int column1 = 1; column1 <= results2.getMetaData().getColumnCount(); column1++) row1.add(results2.getObject(column1)); rows1.add(row1); } yield rows1; } } } })); yield it12 == null ? null : it12.get(0); } }))
            .getText());
        say(line()); } finally { db.close(); say((("" + "closed: ").concat("" + (db.isClosed())))); }
    }
}
