class Hello {
    void greet(String name) {
        { if (!(name.isEmpty())) { System.out.println("Hello, " + name); } }
    }
}
