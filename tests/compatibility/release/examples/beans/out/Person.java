/** A customer, &lt;b&gt;not&lt;/b&gt; a member of staff. &#42;/ ends no comment here. */
public class Person {
    private int age;
    private java.util.List<String> nicknames;
    public int getAge() {
        return age;
    }
    public void setAge(int value) {
        this.age = value;
    }
    public java.util.List<String> getNicknames() {
        return nicknames;
    }
    public void setNicknames(java.util.List<String> value) {
        this.nicknames = value;
    }
}
