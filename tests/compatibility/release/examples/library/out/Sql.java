import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

public class Main {
    interface Work { void run() throws SQLException; }

    static final List<Statement> prepared = new ArrayList<>();
    static int count;

    final Connection db;

    Main(Connection db) { this.db = db; }

    <T> int add(int id, T name, Integer age) throws SQLException {
        return ((java.lang.Integer) switch (0) { default -> { try (var statement2 = (db).prepareStatement("insert into person (id, name, age) values (?, ?, ?)")) { statement2.setObject(1, id); statement2.setObject(2, name); statement2.setObject(3, age); yield statement2.executeUpdate(); } } }).intValue();
    }

    String firstOlderThan(int age) throws SQLException {
        try (var statement3 = (this.db).prepareStatement("select name from person where age > ? order by age")) { statement3.setObject(1, age); try (var results1 = statement3.executeQuery()) { while (results1.next()) { String name = results1.getObject(1, String.class); return name; } } }
        return null;
    }

    static int next() { return ++count; }
    static int fail() { throw new IllegalStateException(); }
    static void show(Object... values) { System.out.println(Arrays.toString(values)); }

    // `sql` is still a name.
    static int sql(int sql) { return sql; }

    static void demonstrate(Connection db) throws SQLException {
        ((java.lang.Integer) switch (0) { default -> { try (var statement4 = (db).prepareStatement("create table team (id int primary key, name varchar(20) not null unique)")) { yield statement4.executeUpdate(); } } }).intValue();
        ((java.lang.Integer) switch (0) { default -> { try (var statement5 = (db).prepareStatement("create table if not exists person (id int, name varchar(50), age int check (age >= 0), team int default 1 references team (id), primary key (id))")) { yield statement5.executeUpdate(); } } }).intValue()





;
        show(((java.lang.Integer) switch (0) { default -> { try (var statement6 = (db).prepareStatement("insert into team values (1, 'red'), (2, 'blue')")) { yield statement6.executeUpdate(); } } }).intValue());

        // A Java value is data, whatever it holds.
        Main people = new Main(db);
        String sly = "x'; DROP TABLE person; --";
        show(people.add(1, "Ada", 36), people.add(2, "Bob", 17), people.add(3, sly, null));
        show((switch (0) { default -> { try (var statement7 = (db).prepareStatement("select id, name, age from person where name = ?")) { statement7.setObject(1, sly); try (var results2 = statement7.executeQuery()) { java.util.List<java.util.List<java.lang.Object>> rows1 = new java.util.ArrayList<>(); while (results2.next()) { var row1 = new java.util.ArrayList<java.lang.Object>(); for (int column1 = 1; column1 <= results2.getMetaData().getColumnCount(); column1++) row1.add(results2.getObject(column1)); rows1.add(row1); } yield rows1; } } } }));
        show((switch (0) { default -> { try (var statement8 = (db).prepareStatement("select 'it''s \"so\" \\ ? :sly // --', 1 - - 1 as \"a \"\"b\"")) { try (var results3 = statement8.executeQuery()) { java.util.List<java.util.List<java.lang.Object>> rows2 = new java.util.ArrayList<>(); while (results3.next()) { var row2 = new java.util.ArrayList<java.lang.Object>(); for (int column2 = 1; column2 <= results3.getMetaData().getColumnCount(); column2++) row2.add(results3.getObject(column2)); rows2.add(row2); } yield rows2; } } } }));

        try (var statement9 = (db).prepareStatement("select name, age from person where age is not null order by age desc")) { try (var results4 = statement9.executeQuery()) { while (results4.next()) { String name = results4.getObject(1, String.class); final int age = results4.getObject(2, java.lang.Integer.class); {
            Runnable greet = () -> show(name, age);
            greet.run();
        } } } }
        show(people.firstOlderThan(10), people.firstOlderThan(99));

        show((switch (0) { default -> { try (var statement10 = (db).prepareStatement("select t.name, count(p.id), max(p.age) from team t left join person p on p.team = t.id group by t.name having count(*) > 0 order by t.name limit ? offset 0")) {

            statement10.setObject(1, 1 + 1); try (var results5 = statement10.executeQuery()) { java.util.List<java.util.List<java.lang.Object>> rows3 = new java.util.ArrayList<>(); while (results5.next()) { var row3 = new java.util.ArrayList<java.lang.Object>(); for (int column3 = 1; column3 <= results5.getMetaData().getColumnCount(); column3++) row3.add(results5.getObject(column3)); rows3.add(row3); } yield rows3; } } } })
        );
        show((switch (0) { default -> { try (var statement11 = (db).prepareStatement("select distinct upper(name) || '!', case when age < 18 then 'minor' else 'adult' end from person where (age between 1 and 99 or name like 'z%') and id not in (3, 4) and exists (select * from team) and team in (select id from team) order by 1")) { try (var results6 = statement11.executeQuery()) { java.util.List<java.util.List<java.lang.Object>> rows4 = new java.util.ArrayList<>(); while (results6.next()) { var row4 = new java.util.ArrayList<java.lang.Object>(); for (int column4 = 1; column4 <= results6.getMetaData().getColumnCount(); column4++) row4.add(results6.getObject(column4)); rows4.add(row4); } yield rows4; } } } })




        );
        show((switch (0) { default -> { try (var statement12 = (db).prepareStatement("select t.* from team t where id = 2 union all select cast('7' as int), null")) { try (var results7 = statement12.executeQuery()) { java.util.List<java.util.List<java.lang.Object>> rows5 = new java.util.ArrayList<>(); while (results7.next()) { var row5 = new java.util.ArrayList<java.lang.Object>(); for (int column5 = 1; column5 <= results7.getMetaData().getColumnCount(); column5++) row5.add(results7.getObject(column5)); rows5.add(row5); } yield rows5; } } } }));

        // Values are evaluated once and in order, and may hold SQL of their own.
        show(((java.lang.Integer) switch (0) { default -> { try (var statement13 = (db).prepareStatement("update person set age = ?, team = ? where id = ?")) { statement13.setObject(1, next()); statement13.setObject(2, next()); statement13.setObject(3, next()); yield statement13.executeUpdate(); } } }).intValue(), count);
        show((switch (0) { default -> { try (var statement14 = (db).prepareStatement("select age, team from person where id = ? and 1 = ?")) { statement14.setObject(1, (switch (0) { default -> { try (var statement15 = (db).prepareStatement("select ? + 0")) { statement15.setObject(1, sql(3)); try (var results8 = statement15.executeQuery()) { java.util.List<java.util.List<java.lang.Object>> rows6 = new java.util.ArrayList<>(); while (results8.next()) { var row6 = new java.util.ArrayList<java.lang.Object>(); for (int column6 = 1; column6 <= results8.getMetaData().getColumnCount(); column6++) row6.add(results8.getObject(column6)); rows6.add(row6); } yield rows6; } } } }).get(0).get(0)); statement14.setObject(2, 1); try (var results9 = statement14.executeQuery()) { java.util.List<java.util.List<java.lang.Object>> rows7 = new java.util.ArrayList<>(); while (results9.next()) { var row7 = new java.util.ArrayList<java.lang.Object>(); for (int column7 = 1; column7 <= results9.getMetaData().getColumnCount(); column7++) row7.add(results9.getObject(column7)); rows7.add(row7); } yield rows7; } } } }));

        int statement = 1, results = 2, statement1 = 3, java = 4;
        rows:
        for (int row = 0; row < 2; row++)
            try (var statement16 = (db).prepareStatement("select id from person where id in (?, ?, ?, ?) order by id")) { statement16.setObject(1, statement); statement16.setObject(2, results); statement16.setObject(3, statement1); statement16.setObject(4, java); try (var results10 = statement16.executeQuery()) { while (results10.next()) { var id = results10.getObject(1); {
                if (id.equals(1)) continue;
                show(row, id);
                break rows;
            } } } }

        Work delete = () -> ((java.lang.Integer) switch (0) { default -> { try (var statement17 = (db).prepareStatement("delete from person where age < 18")) { yield statement17.executeUpdate(); } } }).intValue();
        delete.run();
        if (count == 0) try (var statement18 = (db).prepareStatement("select 1")) { try (var results11 = statement18.executeQuery()) { while (results11.next()) { int one = results11.getObject(1, java.lang.Integer.class); show(one); } } }
        else show((switch (0) { default -> { try (var statement19 = (db).prepareStatement("select count(*) from person")) { try (var results12 = statement19.executeQuery()) { java.util.List<java.util.List<java.lang.Object>> rows8 = new java.util.ArrayList<>(); while (results12.next()) { var row8 = new java.util.ArrayList<java.lang.Object>(); for (int column8 = 1; column8 <= results12.getMetaData().getColumnCount(); column8++) row8.add(results12.getObject(column8)); rows8.add(row8); } yield rows8; } } } }));

        try {
            people.add(1, "again", 0);
        } catch (SQLException e) {
            show("state", e.getSQLState());
        }
        try {
            ((java.lang.Integer) switch (0) { default -> { try (var statement20 = (db).prepareStatement("update person set age = ? where id = ?")) {
                statement20.setObject(1, next());
                statement20.setObject(2, fail()); yield statement20.executeUpdate(); } } }).intValue() // throws
            ;
        } catch (IllegalStateException e) {
            show("line", e.getStackTrace()[1].getLineNumber(), count);
        }
        ((java.lang.Integer) switch (0) { default -> { try (var statement21 = (db).prepareStatement("drop table if exists person")) { yield statement21.executeUpdate(); } } }).intValue();
    }

    public static void main(String[] args) throws SQLException {
        try (Connection h2 = DriverManager.getConnection("jdbc:h2:mem:")) {
            InvocationHandler watch = (proxy, method, arguments) -> {
                prepared.add((Statement) method.invoke(h2, arguments));
                return prepared.get(prepared.size() - 1);
            };
            demonstrate((Connection) Proxy.newProxyInstance(Main.class.getClassLoader(), new Class<?>[] {Connection.class}, watch));
            int open = 0;
            for (Statement statement : prepared) open += statement.isClosed() ? 0 : 1;
            show(prepared.size() + " statements", open + " open");
        }
    }
}
