class CtrlZInWords {
    int ab = 1;
    record R() {}
}
