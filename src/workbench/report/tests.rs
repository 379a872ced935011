use super::*;

/// Traces of version 1 must always open.
const TRACE: &str = r#"{"type":"header","format":"gtsp-trace","version":1,"arguments":["solve","<script>.csv"]}
{"type":"instance","nodes":9,"stops":5,"decimals":2}
{"type":"begin","name":"node","id":1,"thread":0,"time":0,"fields":{"id":0,"depth":0}}
{"type":"span","name":"lp","id":2,"parent":1,"thread":0,"time":1,"seconds":2,"fields":{"purpose":"cut","iterations":40}}
{"type":"span","name":"separator","id":3,"parent":1,"thread":1,"time":3,"seconds":2,"fields":{"family":"<comb>","found":7}}
{"type":"event","name":"gain","parent":1,"time":5,"fields":{"family":"<comb>","applied":4,"gain":150}}
{"type":"event","name":"progress","time":5,"fields":{"lower_bound":900,"best_cost":1200}}
{"type":"event","name":"branch","parent":1,"time":5,"fields":{"node":0,"kind":"y","description":"y<1>","value":0.5}}
{"type":"span","name":"node","id":1,"thread":0,"time":0,"seconds":6,"fields":{"id":0,"bound":900,"outcome":"branched"}}
{"type":"from-the-future","anything":[1]}
{"type":"begin","name":"node","id":4,"thread":0,"time":6,"fields":{"id":1,"parent":0,"depth":1}}
{"type":"event","name":"gain","parent":4,"time":7,"fields":{"family":"<comb>","applied":1,"gain":25}}
{"type":"event","name":"progress","time":8,"fields":{"lower_bound":1140}}
{"type":"span","name":"node","id":4,"thread":0,"time":6,"seconds":3,"fields":{"id":1,"parent":0,"outcome":"pruned"}}
{"type":"end","time":10}
"#;

fn page_of(trace: &str) -> Result<String, String> {
    read::digest(trace.as_bytes()).map(|digest| render(&digest))
}

fn assert_shows(page: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(page.contains(part), "no {part:?} in\n{page}"));
}

#[test]
fn the_page_has_the_figures_of_the_trace_and_none_of_its_markup() {
    let page = page_of(TRACE).unwrap();
    assert_shows(
        &page,
        &[
            "Best route</dt><dd>12.00<",
            "Lower bound</dt><dd>11.40<",
            "Gap</dt><dd>5.000%<",
            "LP iterations</dt><dd>40<",
            "<td>node<td>2<td>9.00 s<td>7.00 s<td>63.6%",
            "<td>lp cut<td>1<td>2.00 s<td>2.00 s<td>18.2%",
            "<td>&lt;comb&gt;<td>1<td>2.00 s<td>7<td>5<td>1.50<td>100.0%",
            "</span></span><td>0.25\n",
            "node 0, bound 9.00, 6.00 s: branched\non y&lt;1&gt; at 0.500",
            "d=\"M450.0 12.0L450.0 48.0\"",
        ],
    );
    assert!(!["<script", "<comb", "has no end", "NaN"].iter().any(|text| page.contains(text)));
}

#[test]
fn a_trace_cut_anywhere_after_its_header_gives_a_page() {
    for length in (TRACE.find('\n').unwrap()..TRACE.len() - 1).step_by(7) {
        let page = page_of(&TRACE[..length]).unwrap();
        assert!(page.contains("has no end") && !page.contains("NaN"), "cut at {length}");
    }
    let killed = page_of(&TRACE[..TRACE.rfind("{\"type\":\"span").unwrap()]).unwrap();
    assert_shows(&killed, &["node 1, 2.00 s: stopped", "<td>node<td>2<td>8.00 s"]);
}

#[test]
fn other_files_are_refused_with_the_line_and_the_cause() {
    for (trace, cause) in [
        (String::new(), "line 1: not the header"),
        (TRACE.replace("\"version\":1", "\"version\":2"), "line 1: the trace has version 2"),
        (TRACE.replace("\"stops\":5", "\"stops\":"), "line 2: expected value"),
        (TRACE.replace("\"time\":10", "\"time\":\"late\""), "line 15: invalid type"),
        (TRACE.to_owned() + &"x".repeat(5 << 20), "line 16: longer than"),
    ] {
        let message = page_of(&trace).unwrap_err();
        assert!(message.starts_with(cause), "{message}");
    }
}

#[test]
fn absurd_numbers_give_a_page_or_a_line_number() {
    let mut rng = fastrand::Rng::with_seed(1);
    let absurd = ["0", "1", "-1", "1e308", "-1e308", "1e-320", "18446744073709551615", "4294967295", "null"];
    let mut pages = 0;
    for _ in 0..1000 {
        let mut pieces: Vec<String> = TRACE.split(':').map(String::from).collect();
        for piece in pieces.iter_mut().filter(|piece| piece.starts_with(char::is_numeric)) {
            if rng.u32(..16) == 0 {
                piece.replace_range(..piece.find([',', '}']).unwrap(), rng.choice(absurd).unwrap());
            }
        }
        match page_of(&pieces.join(":")) {
            Ok(page) => pages += usize::from(page.ends_with("</html>\n")),
            Err(message) => assert!(message.starts_with("line "), "{message}"),
        }
    }
    assert!(pages > 300, "{pages}");
}

#[test]
fn a_very_deep_tree_is_drawn_in_part() {
    let node = |id: u32| {
        let fields = format!(r#"{{"block":3,"id":{},"parent":{id}}}"#, id + 1);
        format!("{{\"type\":\"span\",\"name\":\"node\",\"time\":{id},\"fields\":{fields}}}\n")
    };
    let page = page_of(&(TRACE.to_owned() + &(0..50_000).map(node).collect::<String>())).unwrap();
    assert_shows(&page, &["Block 3: 50000 nodes", "The first 3000 nodes are drawn"]);
    assert_eq!(page.matches("<circle").count(), 3002);
}
