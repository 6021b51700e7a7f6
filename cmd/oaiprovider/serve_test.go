package main

import (
	"bufio"
	"io"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

// TestMain has put the program on the PATH.
func TestServeFollowsOtherCommandsAndStopsCleanly(t *testing.T) {
	t.Chdir(t.TempDir())
	program := func(line string) *exec.Cmd {
		return exec.CommandContext(t.Context(), "oaiprovider", strings.Fields(line)...)
	}
	run := func(line string) {
		if output, err := program(line).CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", line, err, output)
		}
	}
	run("init --isil SE-L --name Library --admin-email oai@example.org --domain example.org")
	server := program("serve --listen 127.0.0.1:0")
	log, err := server.StderrPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	greeting, _ := bufio.NewReader(log).ReadString('\n')
	address := regexp.MustCompile(`127\.0\.0\.1:\d+`).FindString(greeting)
	if address == "" {
		t.Fatalf("serve said %q", greeting)
	}
	expect := func(query, want string) {
		response, err := http.Get("http://" + address + "/oai?" + query)
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		if body, _ := io.ReadAll(response.Body); !strings.Contains(string(body), want) {
			t.Errorf("no %s in\n%s", want, body)
		}
	}
	expect("verb=Identify", "<baseURL>http://"+address+"/oai</baseURL>")

	if err := os.WriteFile("sheet.csv", []byte("isci,title,abstract\na,Charts,Of the sea\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	run("import sheet.csv")
	run("settings --public-url https://example.org/c")
	expect("verb=ListRecords&metadataPrefix=dccap", ">https://example.org/c/isci/%5BSE-L%5Da<")

	if output, _ := program("serve --listen " + address).CombinedOutput(); !strings.Contains(string(output), "is in use") {
		t.Errorf("a second serve said %q", output)
	}
	if err := server.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	if err := server.Wait(); err != nil {
		t.Errorf("after SIGTERM: %v", err)
	}
}
