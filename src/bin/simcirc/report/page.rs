//! report.html: one file with the plots inside it, no script and nothing to fetch.

use super::conclusion::Conclusion;
use super::dataset::Dataset;
use super::growth::Trend;
use super::panel::Panel;
use super::plot::{GAP, Plot};
use super::summary::Measure;
use super::table::{self, FIT_HEADER, Medians, SCORE_HEADER, WORK_FIT_HEADER};
use super::words::markup;
use simcirc::support::text::count;

/// Even if a name were to slip through as markup, it could neither run nor fetch anything.
const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
"#;

const TERMS: &str = "Each run computes the periods of a Boolean function f: all s with f(x + s) = \
    f(x) for every x, where + is xor. A yes-instance has a period other than 0. F(C) turns a \
    circuit C into a function that is a yes-instance exactly when C is unsatisfiable. The paper is \
    Hans Zantema, Complexity of Simon's problem in classical sense, arXiv 2211.01776.";

const TWO_FORMS: &str = "The task is to find the periods of a Boolean function: the sets of inputs \
    that can be flipped together without ever changing its output. The function can be written as a \
    circuit of logic gates, or as a BDD, a diagram that tests one input after another. From a BDD \
    the task takes polynomial time. From a circuit it is at least as hard as proving a formula \
    unsatisfiable.";

const WORK_FITS: &str = "These counts do not depend on the machine. Only the sizes at which every \
    run was solved are used. The engine auto is left out, because it divides its work by the clock.";

const SCORES: &str = "PAR-2 is the mean time over all instances of the series, where each that the \
    engine did not solve, for whatever reason, costs twice the time limit. Lower is better.";

const FITS: &str = "Each series is fitted with an exponential and a power law, with 95% intervals. \
    A run that was cut off counts as lasting longer than it did, and a flat start-up floor is \
    fitted apart. A fit needs four sizes with a solved run, three of them above that floor. It \
    describes the sizes measured, and no others.";

pub fn render(
    dataset: &Dataset,
    panels: &[Panel],
    trends: &[Trend],
    conclusion: &Conclusion,
    plots: &[Plot],
) -> String {
    let title = dataset.title().unwrap_or("simcirc report");
    let mut page =
        format!("{HEAD}{}<style>\n{}</style>\n", tag("title", title), include_str!("page.css"));
    page += &tag("h1", title);
    page += &format!("<p id=\"finding\">{}</p>\n", markup(&conclusion.headline));
    if !conclusion.alarms.is_empty() {
        page += &format!(
            "<div id=\"alarms\" role=\"alert\">\n{}</div>\n",
            tags("p", &conclusion.alarms)
        );
    }
    let (opening, others): (Vec<_>, Vec<_>) = plots.iter().partition(|plot| plot.file == GAP);
    page.extend(opening.into_iter().filter_map(figure).map(|it| tag("p", TWO_FORMS) + &it));
    page.extend(dataset.descriptions.iter().map(|description| tag("p", description)));
    page += &list(&conclusion.details);
    page += &tags("p", &conclusion.meaning);
    page += &faint(TERMS);
    for plot in others {
        page.extend(figure(plot).map(|figure| tag("h2", plot.heading) + &figure));
    }
    let main: Vec<_> = panels.iter().filter(|panel| panel.is_main).collect();
    if !main.is_empty() {
        page += &fits(trends);
        page += &(tag("h2", "Solved runs and PAR-2") + &faint(SCORES));
        page += &series_table("scores", &SCORE_HEADER, main.iter().flat_map(|p| table::scores(p)));
        page += &medians(&main);
    }
    page + &sources(dataset) + "</html>\n"
}

fn figure(plot: &Plot) -> Option<String> {
    let caption = tag("figcaption", &format!("{} ({})", plot.caption, plot.file));
    Some(format!("<figure>\n{}{caption}</figure>\n", plot.svg.as_ref()?))
}

fn fits(trends: &[Trend]) -> String {
    let table = |id, header: &[&str], wanted: fn(Measure) -> bool| {
        let lines: Vec<_> = trends.iter().filter(|t| wanted(t.measure)).map(table::fit).collect();
        (!lines.is_empty()).then(|| series_table(id, header, lines))
    };
    let mut section = tag("h2", "Growth") + &faint(FITS);
    section += &match table("fits", &FIT_HEADER, |measure| measure == Measure::Total) {
        Some(table) => tag("h3", "Total time against n") + &table,
        None => tag("p", "Every series has one size: too few points for a fit against n."),
    };
    if let Some(table) = table("work-fits", &WORK_FIT_HEADER, Measure::is_work) {
        section += &(tag("h3", "Conflicts and nodes against n") + &faint(WORK_FITS) + &table);
    }
    if let Some(table) = table("node-fits", &FIT_HEADER, |measure| measure == Measure::FromBdd) {
        section += &(tag("h3", "Time once the BDD exists, against its nodes") + &table);
    }
    section
}

fn medians(panels: &[&Panel]) -> String {
    let tables: Vec<_> = panels.iter().map(|panel| Medians::new(panel)).collect();
    let mut section = tag("h2", "Median times") + &faint(&table::legend(&tables).join(" "));
    for (panel, table) in panels.iter().zip(&tables) {
        let engines = table.engines.iter().map(|(engine, columns)| {
            format!("<th colspan=\"{}\">{}</th>", columns.len(), markup(engine))
        });
        let stages = [panel.variable.name()].into_iter().chain(table.columns().map(|c| c.stage));
        let head =
            format!("<tr><th></th>{}</tr>\n{}", engines.collect::<String>(), line("th", stages));
        let body = table.labels.iter().enumerate().map(|(step, &label)| {
            line("td", [label].into_iter().chain(table.columns().map(|c| c.cells[step].as_str())))
        });
        section += &(tag("h3", &panel.title()) + &grid("", &head, body));
    }
    section
}

fn sources(dataset: &Dataset) -> String {
    let mut facts = dataset.facts.clone();
    facts.extend(dataset.notes.iter().map(|note| format!("Note: {note}")));
    let (runs, version) = (count(dataset.rows.len(), "run"), env!("CARGO_PKG_VERSION"));
    facts.push(format!("Reported by simcirc {version} from {runs}."));
    tag("h2", "Where this comes from") + &list(&facts)
}

/// A table whose first two columns are the series and the engine.
fn series_table(id: &str, header: &[&str], lines: impl IntoIterator<Item = Vec<String>>) -> String {
    let body = lines.into_iter().map(|cells| line("td", cells.iter().map(String::as_str)));
    grid(&format!(" id=\"{id}\" class=\"series\""), &line("th", header.iter().copied()), body)
}

fn grid(attributes: &str, head: &str, body: impl Iterator<Item = String>) -> String {
    let body: String = body.collect();
    format!(
        "<div class=\"scroll\"><table{attributes}>\n<thead>\n{head}</thead>\n<tbody>\n{body}</tbody>\n\
         </table></div>\n"
    )
}

fn line<'a>(name: &str, cells: impl Iterator<Item = &'a str>) -> String {
    let cell = |text: &str| {
        let has_failed = matches!(text, "WRONG" | "ERROR") || text.ends_with('!');
        let class = if has_failed { " class=\"failed\"" } else { "" };
        format!("<{name}{class}>{}</{name}>", markup(text))
    };
    format!("<tr>{}</tr>\n", cells.map(cell).collect::<String>())
}

fn list(items: &[String]) -> String {
    if items.is_empty() { String::new() } else { format!("<ul>\n{}</ul>\n", tags("li", items)) }
}

fn faint(text: &str) -> String {
    format!("<p class=\"faint\">{}</p>\n", markup(text))
}

fn tags(name: &str, texts: &[String]) -> String {
    texts.iter().map(|text| tag(name, text)).collect()
}

fn tag(name: &str, text: &str) -> String {
    format!("<{name}>{}</{name}>\n", markup(text))
}
