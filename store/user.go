package store

import (
	"context"
	"errors"
	"time"
)

// User is someone who may sign in to the web site.
type User struct {
	ID           int64     `json:"-"`
	Name         string    `json:"name"`
	PasswordHash string    `json:"-"`
	Created      time.Time `json:"created"`
}

const selectUsers = `SELECT u.id, u.name, u.password_hash, u.created_at FROM users u `

func scanUser(row scanner) (User, error) {
	var (
		u       User
		created int64
	)
	err := row.Scan(&u.ID, &u.Name, &u.PasswordHash, &created)
	u.Created = fromUnix(created)
	return u, notFound(err)
}

// Users lists the users by name.
func (r *Reader) Users(ctx context.Context) ([]User, error) {
	return collect(ctx, r, scanUser, selectUsers+`ORDER BY u.name`)
}

// User finds a user by name, or returns [ErrNotFound].
func (r *Reader) User(ctx context.Context, name string) (User, error) {
	return scanUser(r.row(ctx, selectUsers+`WHERE u.name = ?`, name))
}

// AddUser adds a user, whose name must be new.
func (tx *Tx) AddUser(name, passwordHash string) error {
	return tx.exec(`INSERT INTO users (name, password_hash, created_at) VALUES (?, ?, ?)`, name, passwordHash, tx.Now().Unix())
}

// SetPassword changes a user's password and ends their sign-ins.
func (tx *Tx) SetPassword(userID int64, passwordHash string) error {
	return errors.Join(
		tx.exec(`UPDATE users SET password_hash = ? WHERE id = ?`, passwordHash, userID),
		tx.exec(`DELETE FROM sign_ins WHERE user_id = ?`, userID),
	)
}

// DeleteUser removes a user with their sign-ins.
func (tx *Tx) DeleteUser(userID int64) error {
	return tx.exec(`DELETE FROM users WHERE id = ?`, userID)
}

// AddSignIn keeps a sign-in until it expires, and drops those that have.
func (tx *Tx) AddSignIn(tokenHash []byte, userID int64, expires time.Time) error {
	return errors.Join(
		tx.exec(`DELETE FROM sign_ins WHERE expires_at <= ?`, tx.Now().Unix()),
		tx.exec(`INSERT INTO sign_ins VALUES (?, ?, ?)`, tokenHash, userID, expires.Unix()),
	)
}

// SignedIn returns the user of a sign-in that has not expired, or [ErrNotFound].
func (r *Reader) SignedIn(ctx context.Context, tokenHash []byte) (User, error) {
	return scanUser(r.row(ctx, selectUsers+`JOIN sign_ins s ON s.user_id = u.id
		WHERE s.token_hash = ? AND s.expires_at > ?`, tokenHash, r.Now().Unix()))
}

// DeleteSignIn ends a sign-in.
func (tx *Tx) DeleteSignIn(tokenHash []byte) error {
	return tx.exec(`DELETE FROM sign_ins WHERE token_hash = ?`, tokenHash)
}
