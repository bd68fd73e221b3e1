class CtrlZInWords {
    int ab = 1;
} left over
