//! Prints figures, and remembers the ratios that miss their goals.

#[derive(Default)]
pub(crate) struct Goals {
    missed: Vec<String>,
}

impl Goals {
    pub(crate) fn at_least(&mut self, name: &str, ratio: f64, least: f64) {
        self.judge(name, ratio, ratio >= least, &format!("at least {least}"));
    }

    pub(crate) fn at_most(&mut self, name: &str, ratio: f64, most: f64) {
        self.judge(name, ratio, ratio <= most, &format!("at most {most}"));
    }

    pub(crate) fn miss(&mut self, description: String) {
        self.missed.push(description);
    }

    pub(crate) fn missed(&self) -> &[String] {
        &self.missed
    }

    fn judge(&mut self, name: &str, ratio: f64, is_met: bool, goal: &str) {
        show(name, ratio, &format!("times ({goal}: {})", if is_met { "met" } else { "MISSED" }));
        if !is_met {
            self.miss(format!("{name}: {ratio:.3} times, not {goal}"));
        }
    }
}

pub(crate) fn show(name: &str, figure: f64, unit: &str) {
    println!("{name:<52}{figure:>10.3} {unit}");
}

pub(crate) fn show_time(name: &str, seconds: f64) {
    show(name, seconds * 1e3, "ms");
}
