import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;

public class Main {
    interface Named { String getName(); }

    static class Person implements Named {
        private static int created; public static int getCreated() { return created; } public static void setCreated(int value2) { created = value2; }

        private int age = 4; public int getAge() { return age; } public void setAge(int value3) { age = value3; }
        private String name; public @Override String getName() { return name; } public void setName(String value4) { name = value4; }
        private boolean active = true; public boolean getActive() { return active; } public void setActive(boolean value5) { active = value5; }
        private final int id = ++created; public int getId() { return id; }
        private IntSupplier nextAge = () -> age + 1; public IntSupplier getNextAge() { return nextAge; } public void setNextAge(IntSupplier value6) { nextAge = value6; }
    }

    static class Box<T> {
        private T value; public T getValue() { return value; } public void setValue(T value7) { value = value7; }
        private @SuppressWarnings("unused") T value1; public T getValue1() { return value1; } public void setValue1(T value8) { value1 = value8; }
        private List<? extends T> items = List.of(); public List<? extends T> getItems() { return items; } public void setItems(List<? extends T> value9) { items = value9; }
        private int[] sizes = {1, 2}; public int[] getSizes() { return sizes; } public void setSizes(int[] value10) { sizes = value10; }
        private char letters[] = {'a'}; public char getLetters()[] { return letters; } public void setLetters(char value11[]) { letters = value11; }
        private double \u00e9lan = 0.5; public double getÉlan() { return \u00e9lan; } public void setÉlan(double value12) { \u00e9lan = value12; }
    }

    static class Modifiers {
        private volatile @Deprecated long shared; protected synchronized long getShared() { return shared; } protected synchronized void setShared(long value13) { shared = value13; }
    }

    // `property` is still a name.
    static class property {
        property property, other;
        private property next; public property getNext() { return next; } public void setNext(property value14) { next = value14; }
        property() { }
        property property(property property) { return property; }
    }

    static class Broken {
        private int first = 1; public int getFirst() { return first; } public void setFirst(int value15) { first = value15; }
        private int second =
            first + fail(); public int getSecond() { return second; } public void setSecond(int value16) { second = value16; } // throws
    }

    static void show(Object... values) { System.out.println(Arrays.deepToString(values)); }

    public static void main(String[] args) throws ReflectiveOperationException {
        Person person = new Person();
        show(person.getAge(), person.getName(), person.getActive(), person.getId());
        person.setAge(5);
        person.setName("Ada");
        show(person.getAge(), ((Named) person).getName(), person.getNextAge().getAsInt());

        Person.setCreated(10);
        show(new Person().getId(), Person.getCreated());
        show(Arrays.stream(Person.class.getMethods()).anyMatch(it -> it.getName().equals("setId")));

        Box<String> box = new Box<>();
        box.setValue("v");
        box.setValue1("w");
        box.setLetters(new char[] {'x', 'y'});
        show(box.getValue(), box.getValue1(), box.getItems(), box.getSizes(), box.getLetters(), box.get\u00c9lan());

        var field = Modifiers.class.getDeclaredField("shared");
        show(Modifier.toString(field.getModifiers()), field.isAnnotationPresent(Deprecated.class));
        show(Modifier.toString(Modifiers.class.getDeclaredMethod("getShared").getModifiers()));
        show(Modifier.toString(Person.class.getDeclaredMethod("setAge", int.class).getModifiers()));

        property property = new property();
        property.setNext(property.property(property));
        show(property.getNext() == property);

        try {
            new Broken();
        } catch (IllegalStateException e) {
            show("line", e.getStackTrace()[1].getLineNumber());
        }
    }

    static int fail() { throw new IllegalStateException(); }
}
